// Flies the demonstration, one contact an orbit, into the real ingest port.

import { setTimeout as sleep } from 'node:timers/promises';
import { workerData } from 'node:worker_threads';
import { firstLine } from '../../packages/frames/index.ts';
import { DAY_MS, Orbit } from '../../packages/geo/index.ts';
import { DEMO_DOWNLINK } from '../../packages/missions/index.ts';
import { loadSimulation } from '../../packages/missions/simulation.ts';
import { sendToPort, withFirstLine } from './sender.ts';
import { transmit } from './stream.ts';

export interface DemoSettings {
  readonly host: string;
  readonly port: number;
  readonly token: string | undefined;
  /** The time of the last major frame already in the archive. */
  readonly latestMs: number | null;
}

/** An orbit in under three minutes. After a simulated day it drops to real time, so that it never fills a disk. */
const SPEED = 40;
const RETRY_MS = 2000;

const { host, port, token, latestMs } = workerData as DemoSettings;
const downlink = DEMO_DOWNLINK;
const simulation = await loadSimulation(downlink);
const firstMs = latestMs ?? simulation.defaultStartMs;
const orbit = new Orbit(simulation.elements(firstMs));
const durationMs = downlink.majorFrameMs * Math.round(orbit.periodMs / downlink.majorFrameMs);
const line = firstLine({ station: 'simulator', simulated: true, token });

for (let startMs = firstMs; ; ) {
  const speed = startMs - firstMs < DAY_MS ? SPEED : 1;
  try {
    await sendToPort(
      host,
      port,
      withFirstLine(line, transmit({ downlink, simulation, orbit, startMs, durationMs, speed, seed: 1, linkSeed: 1 })),
    );
    startMs += durationMs;
  } catch {
    // The server has logged why. Flying the same orbit again adds nothing twice.
    await sleep(RETRY_MS);
  }
}
