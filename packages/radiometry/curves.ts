/** A calibration target: the count that it gave, and its known temperature or radiance. */
export interface Reference {
  readonly count: number;
  readonly value: number;
}

/** Two-point calibration (Nimbus 5 User's Guide, section 4.3, equation 6). NaN if both targets gave one count. */
export function twoPoint(count: number, cold: Reference, warm: Reference): number {
  if (warm.count === cold.count) return Number.NaN;
  const fraction = (warm.count - count) / (warm.count - cold.count);
  return warm.value + fraction * (cold.value - warm.value);
}

/** Coefficients run from the constant term upwards. */
export function polynomial(coefficients: readonly number[], x: number): number {
  let sum = 0;
  for (let power = coefficients.length - 1; power >= 0; power--) sum = sum * x + coefficients[power];
  return sum;
}

/** Linear interpolation in a table whose `xs` rise or fall throughout. NaN outside the table. */
export function interpolate(xs: ArrayLike<number>, ys: ArrayLike<number>, x: number): number {
  for (let row = 1; row < xs.length; row++) {
    const fraction = (x - xs[row - 1]) / (xs[row] - xs[row - 1]);
    if (fraction >= 0 && fraction <= 1) return ys[row - 1] + fraction * (ys[row] - ys[row - 1]);
  }
  return Number.NaN;
}
