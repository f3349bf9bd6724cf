import { Decoder, type DecoderSink, type DecodingReport, type Reception } from '../../packages/frames/index.ts';
import { downlinksToTry } from '../../packages/missions/index.ts';
import type { ContactSettings } from '../../packages/store/index.ts';

/** Decodes one contact's bytes, and holds the major frames until they are collected for storing. */
export class Recording {
  /** The size of the major frames now held. */
  heldBytes = 0;
  private held: Reception[] = [];
  private readonly decoder: Decoder;

  constructor(settings: ContactSettings, receivedMs: number, minorFrame?: DecoderSink['minorFrame']) {
    const reception = (found: Reception): void => {
      this.held.push(found);
      this.heldBytes += found.minors.length * found.minors[0].bytes.length;
    };
    this.decoder = new Decoder(
      downlinksToTry(settings.downlink),
      { ...settings, receivedMs },
      { minorFrame, reception },
    );
  }

  push(bytes: Uint8Array): void {
    this.decoder.push(bytes);
  }

  end(): void {
    this.decoder.end();
  }

  report(): DecodingReport {
    return this.decoder.report();
  }

  collect(): Reception[] {
    const { held } = this;
    this.held = [];
    this.heldBytes = 0;
    return held;
  }
}
