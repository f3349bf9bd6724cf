/** A HIRS element is 288 bits of one TIP frame. A line is 64 elements, of which the first 56 are views. */
export const HIRS = {
  elementsPerLine: 64,
  views: 56,
  viewMs: 100,
  firstViewDeg: -49.5,
  stepDeg: 1.8,
  mirror: { bit: 0, bits: 8 },
  /** Equal to (minor frame counter - 1) mod 64. */
  element: { bit: 19, bits: 6 },
  /** Twenty words of sign and magnitude, in which a sign of 1 is positive. */
  words: { bit: 26, bits: 13 },
  channelOrder: [1, 17, 2, 3, 13, 4, 18, 11, 19, 7, 8, 20, 10, 14, 6, 5, 15, 12, 16, 9],
  /** Every 40 lines, one sees space and the next the warm target. The mirror is still moving for space's first 8. */
  linesPerCycle: 40,
  space: { mirror: 68, firstView: 8 },
  warmTarget: { mirror: 156, firstView: 0 },
  /** Each of the warm target's thermometers gives five readings in a row. */
  thermometers: [
    { element: 58, word: 0 },
    { element: 58, word: 5 },
    { element: 58, word: 10 },
    { element: 58, word: 15 },
    { element: 59, word: 10 },
  ],
  thermometerReadings: 5,
} as const;

export const LINE_MS = HIRS.elementsPerLine * HIRS.viewMs;
export const INFRARED_CHANNELS = 19;
export const SIGN_BIT = 1 << (HIRS.words.bits - 1);
