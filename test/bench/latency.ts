import { setTimeout as sleep } from 'node:timers/promises';
import { toOmm } from '../../packages/geo/index.ts';
import { Server } from '../support/rosman.ts';
import { asWords16, packed, simulated } from '../support/streams.ts';
import { QUEUES } from './pass.ts';
import { percentile, report } from './report.ts';

export const LINKS = {
  hrpt: { downlink: 'noaa-hrpt', frameMs: 1000 / 6, perMajor: 6, encode: asWords16 },
  vip: { downlink: 'nimbus5-vip', frameMs: 200, perMajor: 80, encode: packed },
};

/** Notes when each frame and each granule is first heard of. */
export function timeArrivals({ socket, messages }) {
  const heard = new Map();
  socket.on('message', () => {
    const nowMs = performance.now();
    const { topic, id, station, contact, index, from, scans } = messages.pop();
    const key =
      topic === 'frames' ? `${contact} ${index}` : topic === 'granules' && scans > 0 ? Date.parse(from) : station;
    if (!heard.has(key)) heard.set(key, topic === 'contacts' ? id : nowMs);
  });
  return heard;
}

/** Sends frames at the spacecraft's own pace. Returns a function that gives their delays, once all is heard. */
export async function fly(server, { frameMs, perMajor, encode }, { frames, startMs }, station) {
  const { socket, acknowledged } = await server.open();
  socket.write(`ROSMAN ${JSON.stringify({ year: 2012, station })}\n`);
  const beganMs = performance.now();
  const sentMs = [];
  for (const [index, frame] of frames.entries()) {
    const bytes = encode([frame]);
    await sleep(beganMs + index * frameMs - performance.now());
    sentMs.push(performance.now());
    socket.write(bytes);
  }
  // Closing must not be what pushes the last granule out.
  await sleep(1000);
  socket.end();
  await acknowledged;
  const delay = (heardMs, index) => (heardMs ?? Number.POSITIVE_INFINITY) - sentMs[index];
  return (heard) => ({
    frames: sentMs.map((_, index) => delay(heard.get(`${heard.get(station)} ${index}`), index)),
    granules: Array.from({ length: Math.floor(frames.length / perMajor) }, (_, major) =>
      delay(heard.get(startMs + Math.round(major * perMajor * frameMs)), (major + 1) * perMajor - 1),
    ),
  });
}

export function reportDelays(label, delays) {
  report(
    `${label}: frame to message, 95th percentile`,
    percentile(
      delays.flatMap(({ frames }) => frames),
      95,
    ),
    'ms',
    { most: 100 },
  );
  report(
    `${label}: major frame to granule, 95th percentile`,
    percentile(
      delays.flatMap(({ granules }) => granules),
      95,
    ),
    'ms',
    { most: 500 },
  );
}

export async function latency() {
  console.log('An HRPT and a VIP contact together, at real-time rate for 48 s');
  const [hrpt, vip] = [await simulated('noaa-hrpt', 288), await simulated('nimbus5-vip', 240)];
  for (const [queue, env] of QUEUES) {
    const server = await Server.start({ env });
    await server.post('elements', JSON.stringify(toOmm(hrpt.elements)));
    const heard = timeArrivals(await server.listen());
    const [hrptDelays, vipDelays] = await Promise.all([
      fly(server, LINKS.hrpt, hrpt, 'a'),
      fly(server, LINKS.vip, vip, 'b'),
    ]);
    reportDelays(`HRPT, ${queue}`, [hrptDelays(heard)]);
    reportDelays(`VIP, ${queue}`, [vipDelays(heard)]);
    await server.stop();
  }
}
