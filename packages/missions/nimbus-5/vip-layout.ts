/**
 * The VIP matrix. Rows and columns count from 0.
 *
 * The rate, word size and major frame are from the Nimbus 5 User's Guide (sections 1.4.1 and 7.3.2). It does not give
 * the sync pattern or these columns, so they are Rosman's own. A flight layout would replace this table.
 */
export const VIP = {
  wordBits: 10,
  columns: 80,
  rows: 80,
  rowMs: 200,
  syncWords: [0x3eb, 0x333, 0x100],
  /** A 3-bit spacecraft number, then the 7-bit row. */
  identity: { column: 3, rowBits: 7, spacecraft: 5 },
  /** UTC of row 0, by row mod 5: year - 1970, day of year, second of day in two words, millisecond. */
  time: { column: 4, words: 5, baseYear: 1970 },
  /** By row mod 4: pitch, roll, yaw, spare. */
  attitude: { column: 5, words: 4, zeroCount: 512, countsPerDegree: 100 },
  /** Relay states, by row mod 8. */
  digitalB: { column: 6, words: 8, esmrRow: 0 },
  /** ESMR's Digital A, in time order. */
  esmrColumns: [10, 30, 50, 70],
} as const;
