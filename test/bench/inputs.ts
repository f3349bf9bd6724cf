import { createReadStream, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { rosman, scratch } from '../support/rosman.ts';

const made = new Map();

/** A simulated recording, made before any clock starts, and only once. */
export async function simulatedFile(downlink, duration, ...args) {
  const key = [downlink, duration, ...args].join();
  if (!made.has(key)) {
    const [path, elements] = [join(scratch(), 'pass'), join(scratch(), 'elements')];
    const { code, stderr } = await rosman([
      'simulate',
      downlink,
      '--duration',
      duration,
      '--out',
      path,
      '--elements-out',
      elements,
      ...args,
    ]);
    if (code !== 0) throw new Error(stderr);
    made.set(key, { path, elements: readFileSync(elements) });
  }
  return made.get(key);
}

/** From the first byte at the socket until nothing is pending. */
export async function sendFile(server, path, header?) {
  const { socket, acknowledged } = await server.open();
  if (header) socket.write(`ROSMAN ${JSON.stringify(header)}\n`);
  createReadStream(path, { start: header ? readFileSync(path).indexOf('\n') + 1 : 0 }).pipe(socket);
  if (!(await acknowledged)) throw new Error('The connection was reset.');
  await server.idle(600_000);
}
