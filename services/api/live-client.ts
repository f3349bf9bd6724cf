import type { WebSocket } from 'ws';
import { eventsAfter, type Sql, type StoredEvent, type Topic, withRetries } from '../../packages/store/index.ts';

/** With this much unsent, a client gets no more until it has read some. That bounds what a stalled one costs. */
const MOST_UNSENT_BYTES = 256 * 1024;
const CATCH_UP_EVENTS = 200;
const DATABASE_PATIENCE_MS = 60_000;
const TRY_AGAIN_LATER = 1013;

/** A stored event, encoded once for all clients. */
export interface Broadcast extends Pick<StoredEvent, 'seq' | 'topic'> {
  readonly message: Buffer;
}

export function broadcastOf({ seq, topic, body }: StoredEvent): Broadcast {
  return { seq, topic, message: Buffer.from(`{"topic":"${topic}","seq":${seq},${body.slice(1)}`) };
}

/** One subscriber. While it keeps up it is handed events as they come; when it falls behind it reads the archive. */
export class LiveClient {
  readonly topics: ReadonlySet<Topic>;
  private readonly socket: WebSocket;
  private readonly sql: Sql;
  private readonly head: () => number;
  /** It has been sent all that it wants up to here. */
  private seq: number;
  private behind = false;

  constructor(socket: WebSocket, topics: ReadonlySet<Topic>, after: number, sql: Sql, head: () => number) {
    this.socket = socket;
    this.topics = topics;
    this.seq = after;
    this.sql = sql;
    this.head = head;
    if (after < head()) void this.catchUp();
  }

  get unsentBytes(): number {
    return this.socket.bufferedAmount;
  }

  /** A message that is not stored is dropped if the client is not keeping up. */
  offer(topic: Topic, message: Buffer): void {
    if (this.topics.has(topic) && this.socket.bufferedAmount < MOST_UNSENT_BYTES)
      this.socket.send(message, { binary: false });
  }

  deliver(event: Broadcast): void {
    if (this.behind || event.seq <= this.seq) return;
    if (this.socket.bufferedAmount < MOST_UNSENT_BYTES) this.send(event);
    else void this.catchUp();
  }

  private send({ seq, topic, message }: Broadcast): void {
    this.seq = seq;
    if (this.topics.has(topic)) this.socket.send(message, { binary: false });
  }

  private async catchUp(): Promise<void> {
    const { socket } = this;
    this.behind = true;
    try {
      do {
        // The callback comes when everything before it has been written.
        await new Promise((resolve) => socket.ping(undefined, undefined, resolve));
        const head = this.head();
        const events = await withRetries(DATABASE_PATIENCE_MS, () => eventsAfter(this.sql, this.seq, CATCH_UP_EVENTS));
        for (const event of events) this.send(broadcastOf(event));
        if (events.length === 0) this.seq = Math.max(this.seq, head);
      } while (this.seq < this.head() && socket.readyState === socket.OPEN);
      this.behind = false;
    } catch {
      socket.close(TRY_AGAIN_LATER, 'The database is not answering.');
    }
  }
}
