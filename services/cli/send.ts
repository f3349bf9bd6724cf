import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Command, Option } from 'commander';
import { MINUTE_MS } from '../../packages/geo/index.ts';
import type { Contact } from '../../packages/store/contact-view.ts';
import { parseYear } from './arguments.ts';
import { Client } from './client.ts';
import { readBytes, sizeOf } from './files.ts';

interface SendOptions {
  readonly url: string;
  readonly downlink?: string;
  readonly station?: string;
  readonly year?: number;
  readonly elements?: string;
}

const POLL_MS = 100;
const PROGRESS_MS = process.stderr.isTTY ? 100 : 5000;
/** If the work owed has not changed for this long, no worker is running. */
const PATIENCE_MS = MINUTE_MS;

function megabytes(bytes: number): string {
  return `${(bytes / 1e6).toFixed(1)} MB`;
}

function show(line: string, final: boolean): void {
  process.stderr.write(process.stderr.isTTY ? `\r\x1b[K${line}${final ? '\n' : ''}` : `${line}\n`);
}

async function* withProgress(file: string, size: number | undefined): AsyncIterable<Uint8Array> {
  let sent = 0;
  let shownMs = Date.now();
  for await (const bytes of readBytes(file)) {
    yield bytes;
    sent += bytes.length;
    if (Date.now() - shownMs < PROGRESS_MS) continue;
    shownMs = Date.now();
    show(
      `${file}: ${megabytes(sent)}${size ? ` of ${megabytes(size)} (${Math.floor((100 * sent) / size)}%)` : ''}`,
      false,
    );
  }
}

async function whenProcessed(client: Client, stored: Contact): Promise<Contact> {
  let contact = stored;
  for (let changedMs = Date.now(); contact.pending > 0 && Date.now() - changedMs < PATIENCE_MS; ) {
    await sleep(POLL_MS);
    const latest = await client.call<Contact>(`contacts/${contact.id}`);
    if (latest.pending !== contact.pending) changedMs = Date.now();
    contact = latest;
  }
  return contact;
}

async function orbitUrls(client: Client, { spacecraft, from, to }: Contact): Promise<string[]> {
  const urls: string[] = [];
  for (let cursor: string | null = ''; spacecraft && from && cursor !== null; ) {
    const page: { items: { url: string }[]; next: string | null } = await client.call('orbits', {
      query: { spacecraft, from, to, cursor },
    });
    urls.push(...page.items.map(({ url }) => client.url + url));
    cursor = page.next;
  }
  return urls;
}

async function send(files: readonly string[], { url, downlink, station, year, elements }: SendOptions): Promise<void> {
  const client = new Client(url);
  const sizes = await Promise.all(files.map(sizeOf));
  if (elements)
    await client.call('elements', { method: 'POST', body: readBytes(elements), length: await sizeOf(elements) });
  for (const [index, file] of files.entries()) {
    const query = { downlink, station, year, name: file === '-' ? undefined : basename(file) };
    const stored = await client.call<Contact>('contacts', {
      method: 'POST',
      query,
      body: withProgress(file, sizes[index]),
      length: sizes[index],
    });
    const found = stored.downlink ? `, ${stored.minorFrames} ${stored.downlink} minor frames` : '';
    show(`${file}: ${megabytes(stored.bytes)} stored as contact ${stored.id}${found}`, true);
    const contact = await whenProcessed(client, stored);
    for (const problem of contact.problems) show(`${file}: ${problem}`, true);
    if (contact.pending > 0) show(`${file}: It is safely stored, but still waiting for a worker.`, true);
    if (!contact.from) process.exitCode = 1;
    for (const orbit of await orbitUrls(client, contact)) console.log(orbit);
  }
}

export function urlOption(): Option {
  return new Option('--url <url>', "the server's address").env('ROSMAN_URL').default('http://127.0.0.1:8080');
}

export function addSend(program: Command): void {
  program
    .command('send')
    .summary("upload recordings, and print their orbits' URLs")
    .description(
      "Upload recordings, wait until they are processed, and print their orbits' URLs. " +
        'Exits with 1 if one gives no timed frames; its bytes are kept all the same.',
    )
    .argument('<file...>', 'recordings, or - for standard input')
    .addOption(urlOption())
    .option('--downlink <id>', 'look only for this one (default: recognise it from the bytes)')
    .option('--station <name>', 'who received them')
    .option('--year <yyyy>', 'the year in which they start (default: from a date in the file name)', parseYear)
    .option('--elements <file>', 'load these orbit elements first')
    .addHelpText('after', '\nExample:\n  rosman send pass.raw16 --year 2012 --elements noaa.tle')
    .action(send);
}
