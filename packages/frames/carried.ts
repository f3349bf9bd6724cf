import { Assembler } from './assembler.ts';
import { type Cargo, minorFrameMs } from './downlink.ts';
import { isReadable, type Reception } from './major-frame.ts';

/** Assembles the frames of one downlink that ride inside another's. They then merge with those received directly. */
export class CarriedStream {
  private readonly cargo: Cargo;
  private readonly reverse: boolean;
  private readonly emit: (reception: Reception) => void;
  private started: { readonly assembler: Assembler; readonly originMs: number } | undefined;
  private lastBitOffset = -1;

  constructor(
    cargo: Cargo,

    reverse: boolean,
    emit: (reception: Reception) => void,
  ) {
    this.cargo = cargo;
    this.reverse = reverse;
    this.emit = emit;
  }

  /** Takes the carrier's major frames, whose times have already been checked. */
  push({ timeMs, bitOffset, minors }: Reception): void {
    if (timeMs === null || bitOffset === this.lastBitOffset) return;
    this.lastBitOffset = bitOffset;
    const { downlink, delayMs } = this.cargo;
    const stepMs = minorFrameMs(downlink);
    const frames = minors.filter(isReadable).flatMap((minor) =>
      this.cargo.unload(minor.bytes).map((frame, index) => {
        const estimatedMs = timeMs + minor.offsetMs - delayMs + index * stepMs;
        return { ...frame, estimatedMs };
      }),
    );
    for (const [index, frame] of (this.reverse ? frames.reverse() : frames).entries()) {
      // Passing the carrier's time off as today's gives these frames the carrier's year.
      const hints = { receivedMs: frame.estimatedMs };
      this.started ??= {
        assembler: new Assembler(downlink, hints, this.reverse, this.emit),
        originMs: frame.estimatedMs,
      };
      const position = Math.round((frame.estimatedMs - this.started.originMs) / stepMs);
      this.started.assembler.frame({ ...frame, position, bitOffset: bitOffset + index, lock: 1, flags: 0 });
    }
  }

  end(): void {
    this.started?.assembler.end();
  }
}
