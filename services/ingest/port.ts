import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { type Log, listenError, type Receive } from '../../packages/store/index.ts';
import { acknowledge, refuse, resetOnCrash } from './abortive-close.ts';

export const KEEP_ALIVE_MS = 30_000;

export interface IngestPort {
  readonly port: number;
  /** Stops accepting. Open connections are the receiver's to end. */
  close(): void;
}

/** Makes a contact of a connection, and then closes it cleanly or resets it. */
export async function receiveSocket(socket: Socket, receive: Receive): Promise<void> {
  socket.on('error', () => {});
  const peer = `${socket.remoteAddress}:${socket.remotePort}`;
  const receipt = await receive({
    stream: socket,
    source: 'tcp',
    peer,
    settings: {},
    abort: () => refuse(socket),
  }).catch(() => undefined);
  if (receipt?.whole) acknowledge(socket);
  else refuse(socket);
}

export async function openIngestPort(host: string, port: number, receive: Receive, log: Log): Promise<IngestPort> {
  // Connections made before the listener is armed would not inherit its option, so they are turned away.
  let accept = refuse;
  const server = createServer(
    { allowHalfOpen: true, keepAlive: true, keepAliveInitialDelay: KEEP_ALIVE_MS },
    (socket) => accept(socket),
  );
  await once(server.listen(port, host), 'listening').catch((error: unknown) => {
    throw listenError(error, host, port, '--ingest-port');
  });
  if (!(await resetOnCrash(server))) log.warn('on this system a crash may look like a clean close to senders');
  accept = (socket) => void receiveSocket(socket, receive);
  return { port: (server.address() as AddressInfo).port, close: () => server.close() };
}
