import { RADIANS_PER_DEGREE } from '../geo/index.ts';
import { ATMOSPHERE_HEIGHTS_KM, type Atmosphere, planckRadiance } from '../radiometry/index.ts';
import type { Conditions } from './earth.ts';
import { mix } from './texture.ts';

/** An infrared channel in the wings of an evenly mixed gas, where opacity grows as the square of pressure. */
export interface SoundingBand {
  readonly wavenumber: number;
  /** Where the vertical opacity reaches 1. */
  readonly opaqueHPa: number;
}

/** The radiance that leaves the top of the atmosphere, over black ground partly hidden by black cloud. */
export function soundingRadiance(
  { surface, weather }: Conditions,
  { pressureHPa, kelvin }: Atmosphere,
  band: SoundingBand,
  zenithDeg: number,
): number {
  const cosine = Math.cos(zenithDeg * RADIANS_PER_DEGREE);
  let radiance = planckRadiance(band.wavenumber, surface.skinKelvin);
  for (let level = 0; level < kelvin.length; level++) {
    const [bottomKm, topKm = Number.POSITIVE_INFINITY] = ATMOSPHERE_HEIGHTS_KM.slice(level, level + 2);
    const topKelvin = kelvin[level + 1] ?? kelvin[level];
    if (weather.cloudTopKm >= bottomKm && weather.cloudTopKm < topKm) {
      const cloudKelvin = mix(kelvin[level], topKelvin, (weather.cloudTopKm - bottomKm) / (topKm - bottomKm));
      radiance = mix(radiance, planckRadiance(band.wavenumber, cloudKelvin), weather.cloudCover);
    }
    const opacity = (pressureHPa[level] ** 2 - (pressureHPa[level + 1] ?? 0) ** 2) / band.opaqueHPa ** 2;
    radiance = mix(
      planckRadiance(band.wavenumber, (kelvin[level] + topKelvin) / 2),
      radiance,
      Math.exp(-opacity / cosine),
    );
  }
  return radiance;
}
