import { ATMOSPHERE_HEIGHTS_KM, type Atmosphere, STANDARD_ATMOSPHERES } from './atmospheres.ts';
import { interpolate } from './curves.ts';

const { tropical, midlatitudeSummer, midlatitudeWinter, subarcticSummer, subarcticWinter } = STANDARD_ATMOSPHERES;
const YEAR_MS = 365.25 * 86_400_000;
/** The northern summer peaks on about 25 July. */
const PEAK_YEARS = 205 / 365.25;

/** The standard atmospheres, taken to hold at 15°, 45° and 65°, and blended by latitude and season. */
export function climateAt(latitude: number, timeMs: number, quantity: keyof Atmosphere, heightKm: number): number {
  let level = 1;
  while (ATMOSPHERE_HEIGHTS_KM[level] < heightKm) level++;
  const fraction =
    (heightKm - ATMOSPHERE_HEIGHTS_KM[level - 1]) / (ATMOSPHERE_HEIGHTS_KM[level] - ATMOSPHERE_HEIGHTS_KM[level - 1]);
  const of = ({ [quantity]: values }: Atmosphere): number =>
    values[level - 1] + fraction * (values[level] - values[level - 1]);
  const summer = (1 + Math.cos(2 * Math.PI * (timeMs / YEAR_MS - PEAK_YEARS)) * Math.sign(latitude)) / 2;
  const midlatitude = summer * of(midlatitudeSummer) + (1 - summer) * of(midlatitudeWinter);
  const fromEquator = Math.abs(latitude);
  if (fromEquator < 45) return of(tropical) + (Math.max(0, fromEquator - 15) / 30) * (midlatitude - of(tropical));
  const subarctic = summer * of(subarcticSummer) + (1 - summer) * of(subarcticWinter);
  return midlatitude + Math.min(1, (fromEquator - 45) / 20) * (subarctic - midlatitude);
}

/** Nominal zonal means, every 10° from the equator. They are good to a few kelvin. */
const SEA_KELVIN = [300.5, 300.3, 298, 293.5, 287, 279.5, 274, 271.5, 271.4, 271.4];
const SEA_LATITUDES = SEA_KELVIN.map((_, row) => 10 * row);

export function usualSeaKelvin(latitude: number, timeMs: number): number {
  // The sea's seasons shift its pattern by about 4°, a month after the air's.
  const shifted = latitude - 4 * Math.cos(2 * Math.PI * (timeMs / YEAR_MS - PEAK_YEARS - 1 / 12));
  return interpolate(SEA_LATITUDES, SEA_KELVIN, Math.min(90, Math.abs(shifted)));
}
