import { isoTime } from '../../geo/index.ts';
import { LOCATION_DECIMALS } from '../fields.ts';
import { rounded } from '../granule.ts';
import type { Channel } from '../sensor.ts';
import type { Swath } from '../swath.ts';

function rowText(values: Float32Array, decimals: number, row: number): string {
  return (row > 0 ? ',' : '') + JSON.stringify(Array.from(values, (value) => rounded(value, decimals)));
}

/** One row a scan, in time order, and null where there is no value. */
export async function* swathJson(swath: Swath, channels: readonly Channel[]): AsyncIterable<string> {
  const { spacecraft, sensor, scans, provenance } = swath;
  const time = scans.map(({ timeMs }) => isoTime(timeMs));
  const flags = scans.map((scan) => scan.flags);
  yield JSON.stringify({
    spacecraft: spacecraft.id,
    instrument: sensor.id,
    provenance,
    notes: swath.notes(),
    time,
    flags,
  }).slice(0, -1);
  for (const coordinate of ['latitude', 'longitude'] as const) {
    yield `,"${coordinate}":[`;
    for (const [row, scan] of scans.entries()) yield rowText(swath.locate(scan)[coordinate], LOCATION_DECIMALS, row);
    yield ']';
  }
  yield ',"channels":{';
  for (const [index, channel] of channels.entries()) {
    yield `${index > 0 ? ',' : ''}${JSON.stringify(channel.name)}:{"units":${JSON.stringify(channel.units)},"values":[`;
    let row = 0;
    for await (const [, [values]] of swath.rows([channel])) yield rowText(values, channel.decimals, row++);
    yield ']}';
  }
  yield '}}';
}
