import { ATMOSPHERE_HEIGHTS_KM, type Atmosphere, STANDARD_ATMOSPHERES } from '../radiometry/index.ts';
import type { Conditions } from './earth.ts';
import { season } from './surface.ts';
import { mix, ramp } from './texture.ts';

/** The surface's departure from the climate fades with height on this scale. */
const SURFACE_INFLUENCE_KM = 3;
const { tropical, midlatitudeSummer, midlatitudeWinter, subarcticSummer, subarcticWinter } = STANDARD_ATMOSPHERES;

function climate({ latitude, timeMs }: Conditions, quantity: keyof Atmosphere, heightKm: number): number {
  let level = 1;
  while (ATMOSPHERE_HEIGHTS_KM[level] < heightKm) level++;
  const belowKm = ATMOSPHERE_HEIGHTS_KM[level - 1];
  const fraction = (heightKm - belowKm) / (ATMOSPHERE_HEIGHTS_KM[level] - belowKm);
  const of = (atmosphere: Atmosphere): number =>
    mix(atmosphere[quantity][level - 1], atmosphere[quantity][level], fraction);
  const summer = (1 + season(timeMs, 205) * Math.sign(latitude)) / 2;
  const midlatitude = mix(of(midlatitudeWinter), of(midlatitudeSummer), summer);
  const fromEquator = Math.abs(latitude);
  if (fromEquator < 45) return mix(of(tropical), midlatitude, ramp(fromEquator, 15, 45));
  return mix(midlatitude, mix(of(subarcticWinter), of(subarcticSummer), summer), ramp(fromEquator, 45, 65));
}

/** The air's temperature up to 60 km: the standard atmospheres by latitude and season, tied to the surface. */
export function airKelvinAt(conditions: Conditions, heightKm: number): number {
  const departure = conditions.surface.airKelvin - climate(conditions, 'kelvin', 0);
  return climate(conditions, 'kelvin', heightKm) + departure * Math.exp(-heightKm / SURFACE_INFLUENCE_KM);
}

/** The whole column, its moisture scaled to the weather's. */
export function profileOf(conditions: Conditions): Atmosphere {
  const pressureHPa = ATMOSPHERE_HEIGHTS_KM.map((heightKm) => climate(conditions, 'pressureHPa', heightKm));
  const usualPpmv = ATMOSPHERE_HEIGHTS_KM.map((heightKm) => climate(conditions, 'vapourPpmv', heightKm));
  // Water is 0.622 times as dense as air, and a hectopascal of air weighs 1.02 g/cm².
  const gramsPerPpmvHPa = 0.622e-6 * 1.02;
  let usualColumn = 0;
  for (let level = 1; level < pressureHPa.length; level++) {
    const layerPpmv = (usualPpmv[level - 1] + usualPpmv[level]) / 2;
    usualColumn += gramsPerPpmvHPa * layerPpmv * (pressureHPa[level - 1] - pressureHPa[level]);
  }
  return {
    pressureHPa,
    kelvin: ATMOSPHERE_HEIGHTS_KM.map((heightKm) => airKelvinAt(conditions, heightKm)),
    vapourPpmv: usualPpmv.map((ppmv) => (ppmv * conditions.weather.vapour) / usualColumn),
  };
}
