/** How water vapour cools the 11 µm window. */
export interface Attenuation {
  /** Straight down, for each g/cm². */
  readonly kelvinPerVapour: number;
  /** The cooling at 60° from the zenith, over that straight down. */
  readonly ratioAt60Deg: number;
  /** The climatological vapour in a clear sky over a surface at 300 K, in g/cm², and its growth for each kelvin. */
  readonly vapourAt300Kelvin: number;
  readonly vapourGrowth: number;
}

/**
 * Nominal, and fitted to the simulated Earth. The vapour follows the standard atmospheres, at three quarters of
 * theirs because clear skies are drier than the mean.
 */
export const WINDOW_ATTENUATION: Attenuation = {
  kelvinPerVapour: 0.78,
  ratioAt60Deg: 1.8,
  vapourAt300Kelvin: 3.1,
  vapourGrowth: 0.06,
};

/** The parabola is fitted out to a secant of 2, and is not followed far beyond. */
const LARGEST_SECANT = 3;
/** No sea is warmer, and the air over hotter land is no moister. */
const MOISTEST_KELVIN = 303;

export function usualVapour({ vapourAt300Kelvin, vapourGrowth }: Attenuation, surfaceKelvin: number): number {
  return vapourAt300Kelvin * Math.exp(vapourGrowth * (Math.min(MOISTEST_KELVIN, surfaceKelvin) - 300));
}

/** A' sec θ + B' sec² θ (NESS 52, Appendix E, equations 18 to 24). */
export function attenuationKelvin(
  { kelvinPerVapour, ratioAt60Deg }: Attenuation,
  vapour: number,
  secant: number,
): number {
  const b = -1 + 0.5 * ratioAt60Deg;
  const path = Math.min(LARGEST_SECANT, secant);
  return kelvinPerVapour * vapour * ((1 - b) * path + b * path * path);
}
