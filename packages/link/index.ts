export { type Bits, bytesFor, concatBytes, countOnes, packWords, readBits, reverseBits, unpackWords } from './bits.ts';
export * from './deframer.ts';
export * from './frame.ts';
export * from './synchroniser.ts';
