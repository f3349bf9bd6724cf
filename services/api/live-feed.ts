import { Gauge } from 'prom-client';
import type { WebSocket } from 'ws';
import {
  type Database,
  eventsAfter,
  Listener,
  type Log,
  latestSeq,
  Notice,
  Routine,
  readContacts,
  type Topic,
  warner,
} from '../../packages/store/index.ts';
import { broadcastOf, LiveClient } from './live-client.ts';

const EVENTS_AT_ONCE = 500;
/** Notifications wake the feed. This is for the ones that are lost with a connection. */
const POLL_MS = 2000;
const PROGRESS_MS = 250;

/** Follows the tail of the archive, and passes it on to WebSocket clients. */
export class LiveFeed {
  private readonly database: Database;
  private readonly clients = new Set<LiveClient>();
  private readonly progressed = new Set<number>();
  private readonly follower: Routine;
  private listener: Listener | undefined;
  private head: number;
  private progressSentMs = 0;
  private progressTimer: NodeJS.Timeout | undefined;

  private constructor(database: Database, head: number, log: Log) {
    this.database = database;
    this.head = head;
    const gauge = (name: string, help: string, read: (clients: LiveClient[]) => number): void => {
      const metric: Gauge = new Gauge({ name, help, collect: () => metric.set(read([...this.clients])) });
    };
    gauge('rosman_live_clients', 'WebSocket clients of the live feed.', ({ length }) => length);
    gauge('rosman_live_unsent_bytes', 'Held for clients that are slow to read.', (clients) =>
      clients.reduce((sum, { unsentBytes }) => sum + unsentBytes, 0),
    );
    this.follower = new Routine(POLL_MS, () => this.follow(), warner(log, 'cannot follow the archive'));
  }

  static async start(database: Database, log: Log): Promise<LiveFeed> {
    const feed = new LiveFeed(database, await latestSeq(database), log);
    feed.listener = await Listener.open(database.url, {
      statement: `LISTEN ${Notice.events}; LISTEN ${Notice.message}; LISTEN ${Notice.progress}`,
      connected: () => feed.follower.wake(),
      notified: (channel, payload) => feed.notified(channel, payload),
    });
    return feed;
  }

  join(socket: WebSocket, topics: ReadonlySet<Topic>, after = this.head): void {
    const client = new LiveClient(socket, topics, after, this.database, () => this.head);
    this.clients.add(client);
    socket.on('close', () => this.clients.delete(client));
  }

  async stop(): Promise<void> {
    await this.listener?.close();
    clearTimeout(this.progressTimer);
    await this.follower.stop();
  }

  private notified(channel: string, payload: string): void {
    if (channel === Notice.events) this.follower.wake();
    else if (this.clients.size === 0) return;
    else if (channel === Notice.message) this.offer('frames', payload);
    else {
      this.progressed.add(Number(payload));
      this.progressTimer ??= setTimeout(() => this.follower.wake(), PROGRESS_MS);
    }
  }

  private offer(topic: Topic, text: string): void {
    const message = Buffer.from(text);
    for (const client of this.clients) client.offer(topic, message);
  }

  /** Events and progress go out from one routine, so that an older state of a contact never follows a newer one. */
  private async follow(): Promise<void> {
    const events = await eventsAfter(this.database, this.head, EVENTS_AT_ONCE);
    for (const event of events.map(broadcastOf)) {
      this.head = event.seq;
      for (const client of this.clients) client.deliver(event);
    }
    if (events.length === EVENTS_AT_ONCE) this.follower.wake();
    if (this.progressed.size === 0 || performance.now() - this.progressSentMs < PROGRESS_MS / 2) return;
    const ids = [...this.progressed];
    this.progressed.clear();
    clearTimeout(this.progressTimer);
    [this.progressTimer, this.progressSentMs] = [undefined, performance.now()];
    for (const contact of await readContacts(this.database, ids)) {
      if (contact.state === 'receiving') this.offer('contacts', JSON.stringify({ topic: 'contacts', ...contact }));
    }
  }
}
