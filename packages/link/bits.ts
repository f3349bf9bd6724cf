/** A run of bits, packed most significant first. What follows `length` in the last byte is undefined. */
export interface Bits {
  readonly bytes: Uint8Array;
  readonly length: number;
}

export function bytesFor(bits: number): number {
  return Math.ceil(bits / 8);
}

export function countOnes(word: number): number {
  let sums = word - ((word >>> 1) & 0x55555555);
  sums = (sums & 0x33333333) + ((sums >>> 2) & 0x33333333);
  return Math.imul((sums + (sums >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** Reads an unsigned field of up to 52 bits. */
export function readBits(bytes: Uint8Array, at: number, count: number): number {
  if (count > 24) return readBits(bytes, at, count - 16) * 0x10000 + readBits(bytes, at + count - 16, 16);
  const first = at >> 3;
  const word = (bytes[first] << 24) | (bytes[first + 1] << 16) | (bytes[first + 2] << 8) | bytes[first + 3];
  return (word << (at & 7)) >>> (32 - count);
}

/** Unpacks `count` words of up to 16 bits, starting at word `first`. */
export function unpackWords(bytes: Uint8Array, wordBits: number, first: number, count: number): Uint16Array {
  const words = new Uint16Array(count);
  const mask = (1 << wordBits) - 1;
  let next = (first * wordBits) >> 3;
  let held = -((first * wordBits) & 7);
  let register = 0;
  for (let index = 0; index < count; index++) {
    for (; held < wordBits; held += 8) register = (register << 8) | bytes[next++];
    held -= wordBits;
    words[index] = (register >> held) & mask;
  }
  return words;
}

/** Packs the low `wordBits` (up to 16) of each word. */
export function packWords(words: ArrayLike<number>, wordBits: number): Bits {
  const bytes = new Uint8Array(bytesFor(words.length * wordBits));
  const mask = (1 << wordBits) - 1;
  let next = 0;
  let held = 0;
  let register = 0;
  for (let index = 0; index < words.length; index++) {
    register = (register << wordBits) | (words[index] & mask);
    for (held += wordBits; held >= 8; held -= 8) bytes[next++] = register >> (held - 8);
  }
  if (held > 0) bytes[next] = register << (8 - held);
  return { bytes, length: words.length * wordBits };
}

/** Each byte with its bits in the opposite order. */
export const MIRRORED_BYTES = Uint8Array.from({ length: 256 }, (_, byte) => {
  let mirrored = 0;
  for (let bit = 0; bit < 8; bit++) mirrored |= ((byte >> bit) & 1) << (7 - bit);
  return mirrored;
});

/** Reverses the first `length` bits in place, and clears the rest of the last byte. */
export function reverseBits(bytes: Uint8Array, length: number): void {
  const spare = 8 * bytes.length - length;
  bytes.reverse();
  for (let index = 0; index < bytes.length; index++) {
    const following = index + 1 < bytes.length ? MIRRORED_BYTES[bytes[index + 1]] : 0;
    bytes[index] = (MIRRORED_BYTES[bytes[index]] << spare) | (following >> (8 - spare));
  }
}

export function concatBytes(parts: readonly Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** A run of bits within a frame. Bits count from 0, most significant first. */
export interface Field {
  readonly bit: number;
  readonly bits: number;
}

export function readField(bytes: Uint8Array, { bit, bits }: Field): number {
  return readBits(bytes, bit, bits);
}

export function writeBits(bytes: Uint8Array, at: number, count: number, value: number): void {
  for (let index = 0; index < count; index++) {
    const mask = 0x80 >> ((at + index) & 7);
    if (Math.floor(value / 2 ** (count - 1 - index)) % 2) bytes[(at + index) >> 3] |= mask;
    else bytes[(at + index) >> 3] &= ~mask;
  }
}

export function writeField(bytes: Uint8Array, { bit, bits }: Field, value: number): void {
  writeBits(bytes, bit, bits, value);
}
