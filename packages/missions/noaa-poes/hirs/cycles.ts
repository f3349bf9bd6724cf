import { median, polynomial, robustMean } from '../../../radiometry/index.ts';
import type { HirsCoefficients } from './coefficients.ts';
import { HIRS, LINE_MS } from './layout.ts';
import type { Line } from './lines.ts';

/** One calibration. The counts are in the order sent. */
export interface Cycle {
  readonly timeMs: number;
  readonly spaceCounts: readonly number[];
  readonly warmCounts: readonly number[];
  readonly warmKelvin: number;
}

/** Fewer sound views than this cannot outvote an error that passed parity. */
const LEAST_VIEWS = 5;
const TOLERANCE_COUNTS = 3;
/** The warm target drifts slowly, so its thermometers are read from this many lines around. */
const THERMOMETER_LINES = 9;

function meanCounts({ elements }: Line): number[] | undefined {
  const views = elements.slice(0, HIRS.views).filter((element) => element !== undefined);
  if (views.length < LEAST_VIEWS) return undefined;
  return HIRS.channelOrder.map((_, word) =>
    robustMean(
      views.map(({ counts }) => counts[word]),
      TOLERANCE_COUNTS,
    ),
  );
}

function warmTargetKelvin(lines: readonly Line[], timeMs: number, { thermometers }: HirsCoefficients): number {
  const byNearness = lines.toSorted((a, b) => Math.abs(a.timeMs - timeMs) - Math.abs(b.timeMs - timeMs));
  const kelvins = thermometers.map((terms, index) => {
    const { element, word } = HIRS.thermometers[index];
    const readings = byNearness.map(({ elements }) =>
      elements[element]?.counts.slice(word, word + HIRS.thermometerReadings),
    );
    return polynomial(
      terms,
      median(
        readings
          .filter((counts) => counts !== undefined)
          .slice(0, THERMOMETER_LINES)
          .flat(),
      ),
    );
  });
  return kelvins.reduce((sum, kelvin) => sum + kelvin) / kelvins.length;
}

/** The usable calibration cycles among some lines, in time order. */
export function cyclesOf(lines: readonly Line[], coefficients: HirsCoefficients): Cycle[] {
  return lines.flatMap((warm, index) => {
    const space = lines[index - 1];
    if (warm.target !== 'warmTarget' || space?.target !== 'space' || warm.timeMs - space.timeMs > 1.5 * LINE_MS)
      return [];
    const [spaceCounts, warmCounts] = [meanCounts(space), meanCounts(warm)];
    const warmKelvin = warmTargetKelvin(lines, warm.timeMs, coefficients);
    return spaceCounts && warmCounts && !Number.isNaN(warmKelvin)
      ? { timeMs: warm.timeMs, spaceCounts, warmCounts, warmKelvin }
      : [];
  });
}
