import {
  concatBytes,
  Deframer,
  type FrameSink,
  type RecordingForm,
  type SyncStatistics,
  Unwrapper,
  type WrapperReport,
} from '../link/index.ts';
import { Assembler, type AssemblyReport } from './assembler.ts';
import { CarriedStream } from './carried.ts';
import type { DecodingHints, Downlink } from './downlink.ts';
import { clockInFirstLine, FIRST_LINE_LIMIT } from './first-line.ts';
import type { FoundFrame } from './grouper.ts';
import type { Reception } from './major-frame.ts';

/** Everything known about a stream so far. It is plain data, and is stored with the contact. */
export interface DecodingReport {
  readonly wrapper?: WrapperReport;
  /** Null until the stream is recognised. */
  readonly recognised:
    | (AssemblyReport & { readonly downlink: string; readonly form: RecordingForm; readonly sync: SyncStatistics })
    | null;
}

export interface DecoderSink {
  /** Each minor frame as soon as it is found, before its time has been checked. */
  minorFrame?(frame: FoundFrame, downlink: Downlink): void;
  /** Major frames, of the downlink and of any that it carries. */
  reception?(reception: Reception): void;
}

/** Noise hardly compresses, so a file that expands more than this before its first frame is no recording. */
const UNRECOGNISED = { bytes: 8_000_000, ratio: 100 };

/** A recording's bytes in, major frames out, for whichever of the downlinks it turns out to be. */
export class Decoder {
  private readonly hints: DecodingHints;
  private readonly sink: DecoderSink;
  private readonly unwrapper: Unwrapper;
  private readonly deframer: Deframer<Downlink>;
  private head: Uint8Array = new Uint8Array(0);
  private found: { downlink: Downlink; form: RecordingForm; assembler: Assembler; carried?: CarriedStream } | undefined;

  /** `mostBytes` limits what a compressed recording may expand to. */
  constructor(
    downlinks: readonly Downlink[],
    hints: DecodingHints,
    sink: DecoderSink,
    mostBytes = Number.POSITIVE_INFINITY,
  ) {
    this.hints = hints;
    this.sink = sink;
    this.deframer = new Deframer(downlinks, (downlink, form) => this.recognise(downlink, form));
    const limit = (compressed: number): number =>
      this.found ? mostBytes : Math.min(mostBytes, UNRECOGNISED.bytes + UNRECOGNISED.ratio * compressed);
    this.unwrapper = new Unwrapper(limit, (bytes) => {
      if (this.head.length < FIRST_LINE_LIMIT)
        this.head = concatBytes([this.head, bytes.subarray(0, FIRST_LINE_LIMIT)]);
      this.deframer.push(bytes);
    });
  }

  push(bytes: Uint8Array): void {
    this.unwrapper.push(bytes);
  }

  end(): void {
    this.deframer.end();
    this.found?.assembler.end();
    this.found?.carried?.end();
  }

  report(): DecodingReport {
    const [sync, wrapper] = [this.deframer.statistics, this.unwrapper.report()];
    if (!this.found || !sync) return { wrapper, recognised: null };
    const { downlink, form, assembler } = this.found;
    return { wrapper, recognised: { ...assembler.report, downlink: downlink.id, form, sync: { ...sync } } };
  }

  private recognise(downlink: Downlink, form: RecordingForm): FrameSink {
    // A file that was compressed has its first line inside.
    const inner = clockInFirstLine(this.head);
    const hints = {
      ...this.hints,
      year: this.hints.year ?? inner.year,
      clockReset: this.hints.clockReset ?? inner.clockReset,
    };
    const emit = (reception: Reception): void => this.sink.reception?.(reception);
    const carried = downlink.cargo && new CarriedStream(downlink.cargo, form.reverse, emit);
    const assembler = new Assembler(downlink, hints, form.reverse, (reception) => {
      emit(reception);
      carried?.push(reception);
    });
    this.found = { downlink, form, assembler, carried };
    return {
      frame: (frame) => {
        this.sink.minorFrame?.(frame, downlink);
        assembler.frame(frame);
      },
      amend: (frame) => assembler.amend(frame),
    };
  }
}
