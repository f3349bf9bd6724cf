/**
 * `Math.atan2` to within 2e-8 radians, which is 13 cm on the ground, at a third of the cost.
 * The series is Abramowitz and Stegun's 4.4.49.
 */
export function fastAtan2(y: number, x: number): number {
  const ax = Math.abs(x);
  const ay = Math.abs(y);
  const t = ay > ax ? ax / ay : ay === 0 ? 0 * ax : ay / ax;
  const s = t * t;
  const s2 = s * s;
  const low = 1 - 0.3333314528 * s + s2 * (0.1999355085 - 0.1420889944 * s);
  const high = 0.1065626393 - 0.07528964 * s + s2 * (0.0429096138 - 0.0161657367 * s + 0.0028662257 * s2);
  let angle = t * (low + s2 * s2 * high);
  if (ay > ax) angle = Math.PI / 2 - angle;
  if (x < 0) angle = Math.PI - angle;
  return y < 0 ? -angle : angle;
}
