import { RADIANS_PER_DEGREE } from '../geo/index.ts';
import { ZERO_CELSIUS_KELVIN } from '../radiometry/index.ts';
import type { Conditions } from './earth.ts';
import { airKelvinAt } from './profile.ts';
import { mix, ramp } from './texture.ts';

/** A window frequency, with the vertical opacity in nepers of each absorber. */
export interface MicrowaveBand {
  readonly gigahertz: number;
  readonly oxygen: number;
  /** For 1 g/cm². */
  readonly vapour: number;
  readonly liquidWater: number;
  /** For 1 mm/h. */
  readonly rain: number;
}

const COSMIC_KELVIN = 2.7;
/** Most of the vapour and cloud lies around this height. */
const ABSORBING_HEIGHT_KM = 2;
// Section 4.2 of the Nimbus 5 User's Guide: land is over 0.9, old ice 12% below new, and dry snow lower still.
const EMISSIVITY = { vegetation: 0.95, desert: 0.91, snow: 0.83, newIce: 0.92, oldIce: 0.81 };
/** Foam brightens the sea by about 1 K for each m/s above 7. */
const FOAM = { onsetMPerS: 7, emissivityPerMPerS: 0.0035 };

/** Smooth water, horizontally polarised: a Debye dielectric constant in Fresnel's formula. */
function waterEmissivity(gigahertz: number, kelvin: number, cosine: number): number {
  const celsius = Math.max(-2, kelvin - ZERO_CELSIUS_KELVIN);
  const relaxation = gigahertz / (9 + 0.33 * celsius + 0.0033 * celsius * celsius);
  const strength = (88 - 0.4 * celsius - 4.9) / (1 + relaxation * relaxation);
  const real = 4.9 + strength - (1 - cosine * cosine);
  const modulus = Math.hypot(real, strength * relaxation);
  const rootReal = Math.sqrt((modulus + real) / 2);
  return (4 * cosine * rootReal) / (cosine * cosine + 2 * cosine * rootReal + modulus);
}

function emissivity({ surface, weather, latitude }: Conditions, gigahertz: number, cosine: number): number {
  if (surface.land)
    return mix(mix(EMISSIVITY.vegetation, EMISSIVITY.desert, surface.bareness), EMISSIVITY.snow, surface.snow);
  const foam = FOAM.emissivityPerMPerS * Math.max(0, weather.windMPerS - FOAM.onsetMPerS);
  const ice = mix(EMISSIVITY.newIce, EMISSIVITY.oldIce, ramp(latitude, 76, 84));
  return mix(waterEmissivity(gigahertz, surface.skinKelvin, cosine) + foam, ice, surface.seaIce);
}

/**
 * Horizontally polarised brightness temperature (Nimbus 5 User's Guide, section 4.2, equation 2), for an
 * atmosphere that is one slab and a surface that reflects like a mirror.
 */
export function microwaveKelvin(conditions: Conditions, band: MicrowaveBand, zenithDeg: number): number {
  const { weather, surface } = conditions;
  const cosine = Math.cos(zenithDeg * RADIANS_PER_DEGREE);
  const opacity =
    band.oxygen +
    band.vapour * weather.vapour +
    band.liquidWater * weather.liquidWater +
    band.rain * weather.rainMmPerHour;
  const transmission = Math.exp(-opacity / cosine);
  const emitted = (1 - transmission) * airKelvinAt(conditions, ABSORBING_HEIGHT_KM);
  const sky = emitted + transmission * COSMIC_KELVIN;
  return emitted + transmission * mix(sky, surface.skinKelvin, emissivity(conditions, band.gigahertz, cosine));
}
