import type { Message } from './api.ts';

export const RECONNECT_MS = 1000;

/** Follows the live feed for good, resuming after the last stored event whenever the connection is lost. */
export function follow(after: number, received: (message: Message) => void, connected: (up: boolean) => void): void {
  let seq = after;
  const url = new URL(`api/v1/live?after=${seq}`, location.href);
  url.protocol = url.protocol.replace('http', 'ws');
  const socket = new WebSocket(url);
  socket.onopen = () => connected(true);
  socket.onmessage = ({ data }: MessageEvent<string>) => {
    const message = JSON.parse(data) as Message;
    seq = message.seq ?? seq;
    received(message);
  };
  socket.onclose = () => {
    connected(false);
    setTimeout(() => follow(seq, received, connected), RECONNECT_MS);
  };
}
