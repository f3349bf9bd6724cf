import { Deframer, type RecordingForm, type SyncStatistics } from '../link/index.ts';
import { Assembler, type AssemblyReport } from './assembler.ts';
import type { DecodingHints, Downlink } from './downlink.ts';
import type { FoundFrame } from './grouper.ts';
import type { Reception } from './major-frame.ts';

/** Everything known about a stream so far. It is plain data, and is stored with the contact. */
export interface DecodingReport {
  /** Null until the stream is recognised. */
  readonly recognised:
    | (AssemblyReport & { readonly downlink: string; readonly form: RecordingForm; readonly sync: SyncStatistics })
    | null;
}

export interface DecoderSink {
  /** Each minor frame as soon as it is found, before its time has been checked. */
  minorFrame?(frame: FoundFrame, downlink: Downlink): void;
  reception?(reception: Reception): void;
}

/** A recording's bytes in, major frames out, for whichever of the downlinks it turns out to be. */
export class Decoder {
  private readonly deframer: Deframer<Downlink>;
  private found: { downlink: Downlink; form: RecordingForm; assembler: Assembler } | undefined;

  constructor(downlinks: readonly Downlink[], hints: DecodingHints, sink: DecoderSink) {
    this.deframer = new Deframer(downlinks, (downlink, form) => {
      const assembler = new Assembler(downlink, hints, form.reverse, (reception) => sink.reception?.(reception));
      this.found = { downlink, form, assembler };
      return {
        frame: (frame) => {
          sink.minorFrame?.(frame, downlink);
          assembler.frame(frame);
        },
        amend: (frame) => assembler.amend(frame),
      };
    });
  }

  push(bytes: Uint8Array): void {
    this.deframer.push(bytes);
  }

  end(): void {
    this.deframer.end();
    this.found?.assembler.end();
  }

  report(): DecodingReport {
    const sync = this.deframer.statistics;
    if (!this.found || !sync) return { recognised: null };
    const { downlink, form, assembler } = this.found;
    return { recognised: { ...assembler.report, downlink: downlink.id, form, sync: { ...sync } } };
  }
}
