import { once } from 'node:events';
import { connect } from 'node:net';
import { pipeline } from 'node:stream/promises';

/** Sends a stream to an ingest port, and resolves when the server has acknowledged it by closing cleanly. */
export async function sendToPort(host: string, port: number, stream: AsyncIterable<Uint8Array>): Promise<void> {
  const socket = connect({ host, port, noDelay: true, allowHalfOpen: true });
  await once(socket, 'connect');
  try {
    await Promise.all([once(socket.resume(), 'end'), pipeline(stream, socket)]);
  } finally {
    socket.destroy();
  }
}

export async function* withFirstLine(line: Uint8Array, stream: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  yield line;
  yield* stream;
}
