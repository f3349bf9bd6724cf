const [MINUS, POINT, ZERO] = [...'-.0'].map((character) => character.charCodeAt(0));
/** A sign, ten digits and a point. */
export const LONGEST_DECIMAL = 12;

/**
 * Writes a number as ASCII, rounded to some decimal places and without trailing zeros, and returns where it ends.
 * It is several times quicker than making a string. The rounded value must fit in 31 bits, counted in its last place.
 */
export function writeDecimal(into: Uint8Array, start: number, value: number, perUnit: number): number {
  let at = start;
  let scaled = Math.round(value * perUnit) | 0;
  if (scaled < 0) {
    into[at++] = MINUS;
    scaled = -scaled;
  }
  let whole = (scaled / perUnit) | 0;
  let fraction = scaled - whole * perUnit;
  for (let rest = whole; rest >= 10; rest = (rest / 10) | 0) at++;
  for (let place = at++; place === at - 1 || whole > 0; place--) {
    into[place] = ZERO + (whole % 10);
    whole = (whole / 10) | 0;
  }
  if (fraction > 0) into[at++] = POINT;
  while (fraction > 0) {
    fraction *= 10;
    const digit = (fraction / perUnit) | 0;
    into[at++] = ZERO + digit;
    fraction -= digit * perUnit;
  }
  return at;
}
