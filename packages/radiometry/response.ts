import { interpolate } from './curves.ts';
import { planckRadiance } from './planck.ts';

const STEPS = 64;
const TABLE = { leastKelvin: 100, mostKelvin: 400 };

/** A channel's radiance as the Planck function weighted by its spectral response, and the inverse of that. */
export class SpectralResponse {
  private readonly kelvins = Array.from(
    { length: TABLE.mostKelvin - TABLE.leastKelvin + 1 },
    (_, row) => TABLE.leastKelvin + row,
  );
  private readonly radiances: readonly number[];

  /** The response is linear between the given wavelengths, and zero outside them. */
  constructor(wavelengthsUm: readonly number[], response: readonly number[]) {
    const [low, high] = [10_000 / Math.max(...wavelengthsUm), 10_000 / Math.min(...wavelengthsUm)];
    const wavenumbers = Array.from({ length: STEPS }, (_, step) => low + ((step + 0.5) * (high - low)) / STEPS);
    const weights = wavenumbers.map((wavenumber) => interpolate(wavelengthsUm, response, 10_000 / wavenumber));
    const total = weights.reduce((sum, weight) => sum + weight);
    this.radiances = this.kelvins.map(
      (kelvin) =>
        weights.reduce((sum, weight, step) => sum + weight * planckRadiance(wavenumbers[step], kelvin), 0) / total,
    );
  }

  /** In mW m⁻² sr⁻¹ (cm⁻¹)⁻¹. NaN outside 100 to 400 K. */
  radiance(kelvin: number): number {
    const row = Math.floor(kelvin - TABLE.leastKelvin);
    return this.radiances[row] + (kelvin - this.kelvins[row]) * (this.radiances[row + 1] - this.radiances[row]);
  }

  kelvin(radiance: number): number {
    return interpolate(this.radiances, this.kelvins, radiance);
  }
}
