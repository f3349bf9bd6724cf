// The 8-bit archive codes of NESS 52. Its tables end at 10,060 foot-lamberts and 310 K, which their own steps do not
// give; the steps are followed here, and reach 10,200 and 330.5.

const LARGEST_CODE = 255;

function clamp(code: number): number {
  return Math.max(0, Math.min(LARGEST_CODE, code));
}

/** Table 2: 40 foot-lamberts a step. */
export function visibleCode(footLamberts: number): number {
  return clamp(Math.floor(footLamberts / 40));
}

/** Table 3: 1 K a step from 164 to 242 K, and then 0.5 K. */
export function infraredCode(kelvin: number): number {
  return clamp(Math.round(kelvin <= 242 ? kelvin - 164 : 78 + 2 * (kelvin - 242)));
}
