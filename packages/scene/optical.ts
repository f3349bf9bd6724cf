import { RADIANS_PER_DEGREE } from '../geo/index.ts';
import { planckRadiance } from '../radiometry/index.ts';
import type { Conditions } from './earth.ts';
import { airKelvinAt } from './profile.ts';
import { mix, ramp } from './texture.ts';

/** What each kind of scene reflects in one solar band, 0 to 1. */
export interface Albedos {
  readonly water: number;
  readonly vegetation: number;
  readonly desert: number;
  readonly snow: number;
  readonly cloud: number;
}

/** An infrared window, with the vertical opacity of 1 g/cm² of vapour in nepers. */
export interface InfraredWindow {
  readonly wavenumber: number;
  readonly vapour: number;
}

const VAPOUR_HEIGHT_KM = 2;

/** In percent of an overhead sun on a white surface, so it falls to zero at night. */
export function reflectancePercent({ surface, weather }: Conditions, albedos: Albedos, solarZenithDeg: number): number {
  const ground = surface.land
    ? mix(mix(albedos.vegetation, albedos.desert, surface.bareness), albedos.snow, surface.snow)
    : mix(albedos.water, albedos.snow, surface.seaIce);
  const cloud = albedos.cloud * mix(0.65, 1, ramp(weather.cloudTopKm, 1, 9));
  return 100 * mix(ground, cloud, weather.cloudCover) * Math.max(0, Math.cos(solarZenithDeg * RADIANS_PER_DEGREE));
}

/** The radiance in each window: black ground under a slab of vapour, partly hidden by black cloud. */
export function windowRadiances(
  conditions: Conditions,
  windows: readonly InfraredWindow[],
  zenithDeg: number,
): number[] {
  const { surface, weather } = conditions;
  const vapourKelvin = airKelvinAt(conditions, VAPOUR_HEIGHT_KM);
  const cloudKelvin = airKelvinAt(conditions, weather.cloudTopKm);
  const path = weather.vapour / Math.cos(zenithDeg * RADIANS_PER_DEGREE);
  return windows.map(({ wavenumber, vapour }) => {
    const ground = planckRadiance(wavenumber, surface.skinKelvin);
    const clear = mix(planckRadiance(wavenumber, vapourKelvin), ground, Math.exp(-vapour * path));
    return mix(clear, planckRadiance(wavenumber, cloudKelvin), weather.cloudCover);
  });
}
