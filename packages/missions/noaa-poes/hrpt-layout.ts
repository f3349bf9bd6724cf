/** The HRPT minor frame. `word` counts from 1, as NOAA's tables do. */
export const HRPT = {
  wordBits: 10,
  words: 11_090,
  framesPerSecond: 6,
  syncWords: [644, 367, 860, 413, 527, 149],
  /** Bits 8-7: minor frame 1 to 3. Bits 6-3: spacecraft. Bit 0: channel 3A rather than 3B. */
  identity: { word: 7, count: 1 },
  /** A 9-bit day of the year, 4 spare bits, and 27 bits of milliseconds. */
  time: { word: 9, count: 4 },
  /** Three readings of one blackbody thermometer: a line of zeros, then thermometers 1 to 4 on the next four lines. */
  thermometer: { word: 18, count: 3 },
  /** Ten views, each of channels 3, 4 and 5. */
  blackbody: { word: 23, count: 30 },
  /** Ten views, each of channels 1 to 5. */
  space: { word: 53, count: 50 },
  /** In minor frame 1, five TIP frames. A word is 8 bits of data, even parity, and the complement of its first bit. */
  tip: { word: 104, count: 520 },
  /** 2,048 pixels, each of channels 1 to 5. */
  earth: { word: 751, count: 10_240 },
} as const;

export interface HrptField {
  readonly word: number;
  readonly count: number;
}
