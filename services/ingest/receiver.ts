import { randomInt } from 'node:crypto';
import type { Readable } from 'node:stream';
import { openStream } from '../../packages/frames/index.ts';
import {
  checkSettings,
  closeOrphans,
  createContact,
  type Delivery,
  Listener,
  Lock,
  type Log,
  type Receipt,
  Routine,
  reasonOf,
  type Store,
  warner,
  withRetries,
} from '../../packages/store/index.ts';
import { ContactWriter, DATABASE_PATIENCE_MS } from './contact-writer.ts';
import { FrameFeed } from './frame-feed.ts';
import { ContactMeter } from './metrics.ts';
import { Recording } from './recording.ts';

const ORPHAN_SWEEP_MS = 1000;

/** A stream's bytes, ending quietly if it breaks. The stream is left open, since closing it is the acknowledgement. */
async function* bytesOf(stream: Readable, broke: (reason: string) => void): AsyncIterable<Uint8Array> {
  try {
    yield* stream.iterator({ destroyOnReturn: false });
  } catch (error) {
    broke(reasonOf(error));
  }
}

/** Turns streams into contacts, for the ingest port and for uploads alike. */
export class Receiver {
  private readonly store: Store;
  private readonly log: Log;
  private readonly id: number;
  private readonly presence: Listener;
  private readonly feed: FrameFeed;
  private readonly orphans: Routine;
  private readonly open = new Set<number>();
  private readonly deliveries = new Map<Delivery, Promise<unknown>>();
  private readonly stopping = new AbortController();

  private constructor(store: Store, log: Log, id: number, presence: Listener) {
    this.store = store;
    this.log = log;
    this.id = id;
    this.presence = presence;
    this.feed = new FrameFeed(store.database);
    const sweep = (): Promise<void> => closeOrphans(store.database, id, () => [...this.open]);
    this.orphans = new Routine(ORPHAN_SWEEP_MS, sweep, warner(log, 'cannot look for interrupted contacts'));
  }

  static async start(store: Store, log: Log): Promise<Receiver> {
    const id = randomInt(2 ** 31);
    const statement = `SELECT pg_advisory_lock_shared(${Lock.receiver}, ${id})`;
    return new Receiver(store, log, id, await Listener.open(store.database.url, { statement }));
  }

  /** Resolves once every byte that arrived is durable. Rejects, having aborted the delivery, if they cannot be stored. */
  receive(delivery: Delivery): Promise<Receipt> {
    if (this.stopping.signal.aborted) delivery.abort();
    const receipt = this.take(delivery).finally(() => this.deliveries.delete(delivery));
    this.deliveries.set(delivery, receipt);
    return receipt;
  }

  /** Cuts off the senders, and stores what they have sent. */
  async stop(): Promise<void> {
    this.stopping.abort();
    for (const delivery of this.deliveries.keys()) delivery.abort();
    await Promise.allSettled(this.deliveries.values());
    await this.orphans.stop();
    await this.presence.close();
  }

  private async take(delivery: Delivery): Promise<Receipt> {
    const { signal } = this.stopping;
    let note: string | undefined;
    const { header, problem, body } = await openStream(
      bytesOf(delivery.stream, (reason) => {
        note = signal.aborted ? 'Rosman was stopped during this contact.' : `The sender broke off (${reason}).`;
      }),
    );
    let contact: { id: number; writer: ContactWriter; meter: ContactMeter } | undefined;
    try {
      for await (const bytes of body) {
        contact ??= await this.begin(delivery, header, problem);
        await contact.writer.add(bytes);
      }
      await contact?.writer.close(note ? 'interrupted' : 'complete', note);
      if (contact) this.log.info({ contact: contact.id, note }, 'contact ended');
      return { contact: contact?.id, whole: !note };
    } catch (error) {
      this.log.error({ contact: contact?.id, reason: reasonOf(error) }, 'cannot store a contact');
      throw error;
    } finally {
      contact?.meter.close();
      if (contact) this.open.delete(contact.id);
    }
  }

  private async begin(
    { source, peer, settings: given, defaults, abort }: Delivery,
    header: Readonly<Record<string, unknown>>,
    problem: string | undefined,
  ): Promise<{ id: number; writer: ContactWriter; meter: ContactMeter }> {
    const { store } = this;
    const { signal } = this.stopping;
    const checked = checkSettings(header);
    const settings = { ...defaults, ...checked.settings, ...given };
    const notes = problem ? [problem] : checked.problems.slice(0, 10);
    const contact = { source, peer, settings, notes, startedMs: Date.now(), receiver: this.id };
    const create = (): Promise<number> => store.database.transaction((sql) => createContact(sql, contact));
    const id = await withRetries(DATABASE_PATIENCE_MS, create, signal);
    this.open.add(id);
    this.log.info({ contact: id, source, peer, ...settings }, 'contact began');
    const recording = new Recording(settings, contact.startedMs, this.feed.forContact(id));
    const meter = new ContactMeter();
    const writer = new ContactWriter({ store, id, recording, signal, wrote: meter.wrote.bind(meter), failed: abort });
    return { id, writer, meter };
  }
}
