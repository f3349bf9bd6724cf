import { setTimeout as sleep } from 'node:timers/promises';
import { type Downlink, minorFrameMs } from '../../packages/frames/index.ts';
import { packWords } from '../../packages/link/index.ts';
import type { Flight, Simulation } from '../../packages/missions/simulation.ts';

export interface Pass extends Flight {
  readonly downlink: Downlink;
  readonly simulation: Simulation;
  readonly durationMs: number;
  /** Times real time, or Infinity. */
  readonly speed: number;
}

/** At full speed, frames are gathered into pieces of about this size. */
const PIECE_BYTES = 64 * 1024;

/** The pass as packed bits, each frame sent when its last bit would have left the spacecraft. */
export async function* transmit(pass: Pass): AsyncIterable<Uint8Array> {
  const { downlink, speed } = pass;
  const frameMs = minorFrameMs(downlink);
  const count = Math.max(1, Math.round(pass.durationMs / frameMs));
  let startedMs: number | undefined;
  let piece: Uint8Array[] = [];
  let pieceBytes = 0;
  // A frame need not end on a byte, so its last few words wait for the next.
  let carried: number[] = [];
  let sent = 0;
  for (const frame of pass.simulation.frames(pass)) {
    const words = new Uint16Array(carried.length + frame.length);
    words.set(carried);
    words.set(frame, carried.length);
    let whole = words.length;
    if (++sent < count) while ((whole * downlink.wordBits) % 8 !== 0) whole--;
    carried = [...words.subarray(whole)];
    const { bytes } = packWords(words.subarray(0, whole), downlink.wordBits);
    piece.push(bytes);
    pieceBytes += bytes.length;
    // The first frame also loads the scene, which is no reason to hurry the rest.
    startedMs ??= performance.now();
    const earlyMs = startedMs + (sent * frameMs) / speed - performance.now();
    if (earlyMs > 0) await sleep(earlyMs);
    if (Number.isFinite(speed) || pieceBytes >= PIECE_BYTES || sent === count) {
      yield Buffer.concat(piece);
      [piece, pieceBytes] = [[], 0];
    }
    if (sent === count) return;
  }
}
