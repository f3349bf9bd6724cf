// NetCDF classic with 64-bit offsets (CDF-2), fixed dimensions only.

export type NetcdfType = 'short' | 'int' | 'float' | 'double';
export type NetcdfValues = Int16Array | Int32Array | Float32Array | Float64Array;
export type NetcdfAttributes = Readonly<Record<string, string | NetcdfValues | undefined>>;

export interface NetcdfVariable {
  readonly name: string;
  readonly type: NetcdfType;
  readonly dimensions: readonly string[];
  readonly attributes: NetcdfAttributes;
  /** The values in order, in pieces of any size. Called when the file reaches this variable. */
  values(): AsyncIterable<NetcdfValues> | Iterable<NetcdfValues>;
}

export interface NetcdfFile {
  readonly dimensions: Readonly<Record<string, number>>;
  readonly attributes: NetcdfAttributes;
  readonly variables: readonly NetcdfVariable[];
}

const MAGIC = Buffer.from('CDF\x02', 'latin1');
const TAG = { dimensions: 10, variables: 11, attributes: 12 };
const CHAR_CODE = 2;
const TYPES = {
  short: { code: 3, bytes: 2, array: Int16Array },
  int: { code: 4, bytes: 4, array: Int32Array },
  float: { code: 5, bytes: 4, array: Float32Array },
  double: { code: 6, bytes: 8, array: Float64Array },
};

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}

function padding(length: number): Buffer {
  return Buffer.alloc(-length & 3);
}

function bigEndian(values: NetcdfValues): Buffer {
  const bytes = Buffer.copyBytesFrom(values);
  if (values.BYTES_PER_ELEMENT === 2) return bytes.swap16();
  return values.BYTES_PER_ELEMENT === 4 ? bytes.swap32() : bytes.swap64();
}

function counted(count: number, bytes: Buffer): Buffer[] {
  return [uint32(count), bytes, padding(bytes.length)];
}

function text(value: string): Buffer[] {
  return counted(Buffer.byteLength(value), Buffer.from(value));
}

function list(tag: number, items: readonly Buffer[][]): Buffer[] {
  return [uint32(items.length > 0 ? tag : 0), uint32(items.length), ...items.flat()];
}

function attributeList(attributes: NetcdfAttributes): Buffer[] {
  const items = Object.entries(attributes).flatMap(([name, value]) => {
    if (value === undefined) return [];
    if (typeof value === 'string') return [[...text(name), uint32(CHAR_CODE), ...text(value)]];
    const [{ code }] = Object.values(TYPES).filter(({ array }) => value instanceof array);
    return [[...text(name), uint32(code), ...counted(value.length, bigEndian(value))]];
  });
  return list(TAG.attributes, items);
}

function dataBytes(file: NetcdfFile, { type, dimensions }: NetcdfVariable): number {
  return dimensions.reduce((bytes, name) => bytes * file.dimensions[name], TYPES[type].bytes);
}

function header(file: NetcdfFile, dataStart: number): Buffer {
  const names = Object.keys(file.dimensions);
  let offset = dataStart;
  const variables = file.variables.map((variable) => {
    const size = 4 * Math.ceil(dataBytes(file, variable) / 4);
    const begin = offset;
    offset += size;
    return [
      ...text(variable.name),
      ...[variable.dimensions.length, ...variable.dimensions.map((name) => names.indexOf(name))].map(uint32),
      ...attributeList(variable.attributes),
      ...[TYPES[variable.type].code, size, Math.floor(begin / 2 ** 32), begin % 2 ** 32].map(uint32),
    ];
  });
  const dimensions = names.map((name) => [...text(name), uint32(file.dimensions[name])]);
  return Buffer.concat([
    MAGIC,
    uint32(0),
    ...list(TAG.dimensions, dimensions),
    ...attributeList(file.attributes),
    ...list(TAG.variables, variables),
  ]);
}

export async function* writeNetcdf(file: NetcdfFile): AsyncIterable<Uint8Array> {
  yield header(file, header(file, 0).length);
  for (const variable of file.variables) {
    let written = 0;
    for await (const values of variable.values()) {
      written += values.byteLength;
      yield bigEndian(values);
    }
    if (written !== dataBytes(file, variable)) throw new Error(`${variable.name} does not fill its dimensions.`);
    yield padding(written);
  }
}
