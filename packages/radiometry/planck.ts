/** First radiation constant, mW m⁻² sr⁻¹ cm⁴. */
const C1 = 1.1910427e-5;
/** Second radiation constant, cm K. */
const C2 = 1.4387752;

export const ZERO_CELSIUS_KELVIN = 273.15;

/** Blackbody radiance in mW m⁻² sr⁻¹ (cm⁻¹)⁻¹, at a wavenumber in cm⁻¹. */
export function planckRadiance(wavenumber: number, kelvin: number): number {
  return (C1 * wavenumber ** 3) / Math.expm1((C2 * wavenumber) / kelvin);
}

/** The inverse of `planckRadiance`. NaN where the radiance is not positive. */
export function planckKelvin(wavenumber: number, radiance: number): number {
  return radiance > 0 ? (C2 * wavenumber) / Math.log1p((C1 * wavenumber ** 3) / radiance) : Number.NaN;
}

/** A channel of finite width, treated as one wavenumber at the effective temperature intercept + slope × T. */
export interface Band {
  readonly wavenumber: number;
  readonly interceptKelvin: number;
  readonly slope: number;
}

export function bandRadiance(band: Band, kelvin: number): number {
  return planckRadiance(band.wavenumber, band.interceptKelvin + band.slope * kelvin);
}

export function bandKelvin(band: Band, radiance: number): number {
  return (planckKelvin(band.wavenumber, radiance) - band.interceptKelvin) / band.slope;
}
