// The calibration of NESS 52, Appendix B.

import {
  fitByChiSquare,
  polynomial,
  robustMean,
  robustSigma,
  SpectralResponse,
  twoPoint,
} from '../../radiometry/index.ts';
import type { SrCoefficients } from './coefficients.ts';
import { TELEMETRY } from './layout.ts';
import type { Line } from './lines.ts';

const FULL_SCALE = 255;
const HIGHEST_ORDER = 3;
const TOLERANCE_COUNTS = 2;
/** However many lines are averaged, a step is not known better than this. */
const LEAST_SIGMA_COUNTS = 0.02;

/** The electrical calibration of one half: a polynomial from count / 255 to amplitude. Empty if no wedge was received. */
export function wedgeTerms(lines: readonly Line[], half: number, { wedge }: SrCoefficients): number[] {
  const steps = wedge.map((_, step) =>
    lines.map((line) => line.wedge[half][step] ?? Number.NaN).filter((count) => !Number.isNaN(count)),
  );
  if (steps.some(({ length }) => length === 0)) return [];
  const counts = steps.map((readings) => robustMean(readings, TOLERANCE_COUNTS));
  const scatter = robustSigma(steps.flatMap((readings, step) => readings.map((count) => count - counts[step])));
  const sigma = Math.max(LEAST_SIGMA_COUNTS, scatter / Math.sqrt(steps[0].length)) / FULL_SCALE;
  return fitByChiSquare(
    counts.map((count) => count / FULL_SCALE),
    wedge,
    sigma,
    HIGHEST_ORDER,
  );
}

const responses = new WeakMap<SrCoefficients, SpectralResponse>();

export function responseOf(coefficients: SrCoefficients): SpectralResponse {
  const response = responses.get(coefficients) ?? new SpectralResponse(coefficients.responseUm, coefficients.response);
  responses.set(coefficients, response);
  return response;
}

/** The value of each of the 256 counts: kelvin for the infrared half, and foot-lamberts for the visible. */
export function curvesOf(lines: readonly Line[], coefficients: SrCoefficients): [Float32Array, Float32Array] {
  const terms = [0, 1].map((half) => wedgeTerms(lines, half, coefficients));
  const amplitude = (half: number, count: number): number =>
    terms[half].length > 0 ? polynomial(terms[half], count / FULL_SCALE) : Number.NaN;
  const meanAmplitude = (half: number, counts: readonly number[]): number =>
    amplitude(half, robustMean(counts, TOLERANCE_COUNTS));
  const thermistors = TELEMETRY.housingThermistors.map(({ line, window }) =>
    meanAmplitude(
      window,
      lines.filter(({ number }) => number === line).map((each) => each.window[window]),
    ),
  );
  const response = responseOf(coefficients);
  const housingKelvin = polynomial(coefficients.thermistor, robustMean(thermistors, 1));
  // Equations 2 to 5: radiance is linear in the output, and zero for space.
  const space = {
    count: meanAmplitude(
      0,
      lines.map((line) => line.space[0]),
    ),
    value: 0,
  };
  const housing = {
    count: meanAmplitude(
      0,
      lines.map((line) => line.housing),
    ),
    value: response.radiance(housingKelvin),
  };
  const black = meanAmplitude(
    1,
    lines.map((line) => line.space[1]),
  );
  const tabulate = (convert: (count: number) => number): Float32Array =>
    Float32Array.from({ length: FULL_SCALE + 1 }, (_, count) => convert(count));
  return [
    tabulate((count) => response.kelvin(twoPoint(amplitude(0, count), space, housing)) + coefficients.biasKelvin),
    tabulate((count) => (black - amplitude(1, count)) * coefficients.footLambertsPerAmplitude),
  ];
}
