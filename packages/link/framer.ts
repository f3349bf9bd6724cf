import type { FrameSink } from './frame.ts';

export type SyncState = 'search' | 'check' | 'lock' | 'flywheel';

export interface SyncStatistics {
  state: SyncState;
  inverted: boolean;
  /** Bits taken in, and those delivered in frames. */
  bits: number;
  framedBits: number;
  frames: number;
  flywheelFrames: number;
  slips: number;
  inversions: number;
  locks: number;
  /** Sync bits read, and how many were wrong: an estimate of the bit error rate. */
  syncBits: number;
  syncBitErrors: number;
}

export function newStatistics(): SyncStatistics {
  return {
    state: 'search',
    inverted: false,
    bits: 0,
    framedBits: 0,
    frames: 0,
    flywheelFrames: 0,
    slips: 0,
    inversions: 0,
    locks: 0,
    syncBits: 0,
    syncBitErrors: 0,
  };
}

/** Finds frames in a stream. */
export interface Framer {
  readonly statistics: SyncStatistics;
  push(bytes: Uint8Array, bits: number): void;
  end(): void;
}

/** A digitised signal, one sample a byte. It has no sync word, so it brings its own way of finding frames. */
export interface SignalFormat {
  readonly frameBits: number;
  readonly wordBits: number;
  createFramer(sink: FrameSink, reverse: boolean): Framer;
}
