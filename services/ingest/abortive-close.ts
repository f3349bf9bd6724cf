import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Server, Socket } from 'node:net';

// A clean close is Rosman's acknowledgement. But when a process is killed, the kernel closes its sockets cleanly,
// which would acknowledge bytes that were never stored. SO_LINGER with a time of zero makes it reset them instead.

const SET_LINGER = "new net.Socket({ fd: 3, readable: false }).on('error', () => process.exit(1)).resetAndDestroy()";
/** Time for the kernel to resend a lost FIN, which it would not do for a socket already released. */
const FIN_PATIENCE_MS = 5000;

/**
 * Node sets SO_LINGER only in `resetAndDestroy`, which also closes the descriptor. So a child process does that to
 * its own copy of the listening socket; the option stays, and accepted sockets inherit it. Returns whether it worked.
 */
export async function resetOnCrash(server: Server): Promise<boolean> {
  const descriptor = (server as { _handle?: { fd?: number } })._handle?.fd ?? -1;
  if (descriptor < 0) return false;
  const child = spawn(process.execPath, ['-e', SET_LINGER], {
    env: {},
    stdio: ['ignore', 'ignore', 'ignore', descriptor],
  });
  const [code] = await once(child, 'exit').catch(() => [1]);
  return code === 0;
}

/** Closes cleanly, which tells the sender that everything is durable. */
export function acknowledge(socket: Socket): void {
  const release = socket._destroy.bind(socket);
  socket._destroy = (error, done) => void setTimeout(() => release(error, done), FIN_PATIENCE_MS).unref();
  socket.end();
}

export function refuse(socket: Socket): void {
  if (!socket.destroyed) socket.resetAndDestroy();
}
