import { concatBytes, type Framer, type FrameSink, newStatistics, SyncedFrame, SyncFlag } from '../../link/index.ts';
import { HALF_MS, LINE_MS, LINE_SAMPLES, meanOf, PULSE_MS, SAMPLE_MS, STREAM_SAMPLE_MS, TIMING } from './layout.ts';
import { pulseNear, pulseOver, SEARCH_STEP } from './pulses.ts';

const LINE = LINE_MS / STREAM_SAMPLE_MS;
/** Flutter of 0.25% moves a pulse by up to 10 samples in a line. */
const REACH = 20;
/** All that a line needs lies within this many samples of its infrared pulse. */
const EXTENT = Math.ceil((LINE_MS - PULSE_MS) / STREAM_SAMPLE_MS) + 2 * REACH + 100;
const LEAST_CONTRAST = 100;
const LEAST_EARTH_COUNTS = 6;

/**
 * Finds scan lines by their two playback sync pulses. Each line is sampled evenly between the pulses, which takes out
 * most of the tape's flutter. The result does not depend on how the stream is cut.
 */
export class LineFramer implements Framer {
  readonly statistics = newStatistics();
  private readonly sink: FrameSink;
  private readonly direction: number;
  /** Holds the stream from sample `base`. Other places here are counted from the start of the stream. */
  private samples: Uint8Array = new Uint8Array(0);
  private base = 0;
  private waiting: Uint8Array[] = [];
  private received = 0;
  private searchFrom = 0;
  /** Where the next infrared pulse is due, while locked. */
  private due: number | undefined;
  private last: { readonly pulse: number; readonly position: number } | undefined;

  constructor(sink: FrameSink, reverse: boolean) {
    this.sink = sink;
    this.direction = reverse ? -1 : 1;
  }

  push(bytes: Uint8Array): void {
    this.waiting.push(new Uint8Array(bytes));
    this.received += bytes.length;
    this.statistics.bits = 8 * this.received;
    const needed = this.due === undefined ? this.searchFrom + EXTENT + REACH : this.due + EXTENT;
    if (this.received >= needed) this.run(this.received - EXTENT);
  }

  end(): void {
    const { state } = this.statistics;
    this.run(this.received);
    if (state === 'lock') this.statistics.state = state;
  }

  /** Deals with every infrared pulse up to `limit`. */
  private run(limit: number): void {
    const keepFrom = Math.max(
      this.base,
      Math.min(this.base + this.samples.length, Math.floor(this.searchFrom) - EXTENT),
    );
    this.samples = concatBytes([this.samples.subarray(keepFrom - this.base), ...this.waiting.splice(0)]);
    this.base = keepFrom;
    while (this.due === undefined ? this.search(limit) : this.due <= limit && this.follow(this.due));
  }

  private search(limit: number): boolean {
    for (; this.searchFrom + SEARCH_STEP <= limit; this.searchFrom += SEARCH_STEP) {
      const pulse = this.base + pulseOver(this.samples, this.searchFrom - this.base);
      if (
        Number.isNaN(pulse) ||
        !this.isInfraredPulse(pulse) ||
        [-HALF_MS, HALF_MS].every((ms) => Number.isNaN(this.pulseAt(pulse, ms)))
      )
        continue;
      // A line lost to noise leaves the beat unbroken, and is no new lock.
      const beats = this.last ? (pulse - this.last.pulse) / LINE : 0.5;
      if (Math.abs(beats - Math.round(beats)) * LINE > 2 * REACH) this.statistics.locks++;
      this.due = pulse;
      return true;
    }
    return false;
  }

  /** Infrared space is low and visible space high. Which side of the pulses the Earth comes closer tells the direction. */
  private isInfraredPulse(pulse: number): boolean {
    const level = (fromMs: number, toMs: number): number => {
      const [a, b] = [fromMs, toMs].map((ms) =>
        Math.round(pulse - this.base + (this.direction * (ms - PULSE_MS)) / STREAM_SAMPLE_MS),
      );
      return meanOf(this.samples.subarray(Math.max(0, Math.min(a, b)), Math.max(0, a, b)));
    };
    const space = level(...TIMING.space);
    const visibleFollows = level(HALF_MS + 3, HALF_MS + 40) - space > LEAST_CONTRAST;
    return (
      visibleFollows &&
      level(TIMING.earth[0] + 6, TIMING.earth[0] + 18) - space > LEAST_EARTH_COUNTS &&
      level(434, 446) - level(460, 484) < LEAST_EARTH_COUNTS
    );
  }

  private pulseAt(pulse: number, afterMs: number): number {
    return (
      this.base + pulseNear(this.samples, pulse - this.base + (this.direction * afterMs) / STREAM_SAMPLE_MS, REACH)
    );
  }

  private follow(due: number): boolean {
    const half = (this.direction * HALF_MS) / STREAM_SAMPLE_MS;
    const [before, own, after] = [-HALF_MS, 0, HALF_MS].map((ms) => this.pulseAt(due, ms));
    const pulse = own || (before + after) / 2 || after - half;
    if (Number.isNaN(pulse)) {
      [this.due, this.searchFrom, this.statistics.state] = [
        undefined,
        Math.ceil(Math.max(this.searchFrom, due - LINE / 2)),
        'search',
      ];
      return true;
    }
    this.deliver([before || pulse - half, pulse, after || pulse + half], own && after ? 0 : SyncFlag.suspect);
    [this.due, this.searchFrom, this.statistics.state] = [pulse + LINE, Math.ceil(pulse + LINE / 2), 'lock'];
    return true;
  }

  private deliver([before, pulse, after]: readonly number[], flags: number): void {
    const placeOf = (ms: number): number =>
      pulse - this.base + ((ms - PULSE_MS) / HALF_MS) * (ms < PULSE_MS ? pulse - before : after - pulse);
    // A line whose ends are missing is still whole from its first horizon to its last pulse.
    const ends = [placeOf(TIMING.syncSlot[1]), placeOf(HALF_MS + TIMING.pulse[1])];
    if (ends.some((place) => place < 0 || place >= this.samples.length)) return;
    const line = new Uint8Array(LINE_SAMPLES);
    for (let at = 0; at < LINE_SAMPLES; at++) line[at] = this.samples[Math.round(placeOf(at * SAMPLE_MS))];
    const position = this.last
      ? this.last.position + this.direction * Math.max(1, Math.round((pulse - this.last.pulse) / LINE))
      : 0;
    this.last = { pulse, position };
    const { statistics } = this;
    statistics.framedBits = 8 * LINE_SAMPLES * ++statistics.frames;
    this.sink.frame(
      new SyncedFrame(line, 0, LINE_SAMPLES, 8 * Math.round(pulse), position, statistics.locks, 0, flags),
    );
  }
}
