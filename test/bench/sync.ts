// The built code is measured, since that is what runs.
import { Decoder } from '../../dist/packages/frames/index.js';
import { Synchroniser } from '../../dist/packages/link/index.js';
import { DOWNLINKS } from '../../dist/packages/missions/index.js';
import { plainSynchronise } from '../support/plain-synchroniser.ts';
import { bitsOf, noise, packBits } from '../support/streams.ts';
import { report } from './report.ts';

const BYTES = 32 * 1024 * 1024;
/** What a socket delivers at a time. */
const PIECE = 64 * 1024;
const ODD_OFFSET = 3;

/** Frames of random data, starting at an odd bit. */
function lockedStream({ sync, frameBits }) {
  const bits = bitsOf(noise(frameBits * 8));
  for (let frame = 0; frame < 64; frame++) bits.set(Uint8Array.from(sync, Number), ODD_OFFSET + frame * frameBits);
  return Buffer.alloc(BYTES, packBits(bits));
}

/** The best of several runs, in Gbit/s. */
function rate(bytes, runs, run) {
  const times = Array.from({ length: runs }, () => {
    const startedMs = performance.now();
    run(bytes);
    return performance.now() - startedMs;
  });
  return (8 * bytes.length) / Math.min(...times) / 1e6;
}

function feed(target, bytes) {
  for (let at = 0; at < bytes.length; at += PIECE) target.push(bytes.subarray(at, at + PIECE));
  target.end();
}

export function sync() {
  console.log('The synchroniser on one core, beside a bit-at-a-time one');
  const random = noise(BYTES);
  for (const downlink of DOWNLINKS.filter((each) => each.sync)) {
    const cases = [
      ['locked', lockedStream(downlink), Math.floor((8 * BYTES - ODD_OFFSET) / downlink.frameBits), 8],
      ['searching noise', random, 0, 3],
    ];
    for (const [state, stream, expected, least] of cases) {
      const fast = rate(stream, 7, (bytes) => {
        let frames = 0;
        feed(new Synchroniser(downlink, { frame: () => frames++ }), bytes);
        if (frames !== expected) throw new Error(`${downlink.id} gave ${frames} frames, not ${expected}.`);
      });
      const plain = rate(stream.subarray(0, BYTES / 16), 3, (bytes) => plainSynchronise(bytes, downlink));
      report(`${downlink.id}, ${state}`, fast, 'Gbit/s', { least });
      report('  against the plain one', fast / plain, 'x');
    }
  }
  const recognising = rate(random.subarray(0, BYTES / 8), 3, (bytes) =>
    feed(new Decoder(DOWNLINKS, { receivedMs: 0 }, {}), bytes),
  );
  report('every downlink in every form at once, on noise', 1000 * recognising, 'Mbit/s');
}
