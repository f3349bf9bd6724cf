import { once } from 'node:events';
import { request as httpRequest, type IncomingMessage } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { displayUrl, reasonOf, SetupError } from '../../packages/store/errors.ts';

export interface Call {
  readonly method?: string;
  readonly query?: Readonly<Record<string, string | number | null | undefined>>;
  readonly body?: AsyncIterable<Uint8Array> | Iterable<Uint8Array>;
  readonly length?: number;
}

function parseJson(body: string): unknown {
  try {
    return JSON.parse(body);
  } catch {
    return undefined;
  }
}

/** Calls a Rosman's HTTP API. It uses `node:http` because `fetch` keeps the whole of a streamed body in memory. */
export class Client {
  readonly url: string;

  constructor(url: string) {
    this.url = (url.includes('://') ? url : `http://${url}`).replace(/\/+$/, '');
    if (!URL.canParse(this.url) || !/^https?:/.test(this.url)) throw new SetupError(`${url} is not an HTTP URL.`);
  }

  async call<Reply>(path: string, { method = 'GET', query = {}, body = [], length }: Call = {}): Promise<Reply> {
    const url = new URL(`${this.url}/api/v1/${path}`);
    for (const [name, value] of Object.entries(query))
      if ((value ?? '') !== '') url.searchParams.set(name, String(value));
    const headers = {
      // Otherwise a server that refuses a body closes at once, and its reason can be lost.
      connection: 'keep-alive',
      ...(method !== 'GET' && { 'content-type': 'application/octet-stream' }),
      ...(length !== undefined && { 'content-length': length }),
    };
    const request = (url.protocol === 'https:' ? httpsRequest : httpRequest)(url, { method, headers, agent: false });
    try {
      // A refusal may come before the whole body has gone, and is then the thing to report.
      const answered = once(request, 'response') as Promise<[IncomingMessage]>;
      const [response] = await Promise.race([answered, pipeline(body, request).then(() => answered)]);
      const reply = parseJson(await text(response));
      const detail = (reply as { detail?: string } | undefined)?.detail;
      if (reply !== undefined && (response.statusCode ?? 500) < 300) return reply as Reply;
      throw new SetupError(
        detail ?? `${displayUrl(this.url)} answered ${response.statusCode}, and does not seem to be Rosman.`,
      );
    } catch (error) {
      throw error instanceof SetupError
        ? error
        : new SetupError(`Cannot reach Rosman at ${displayUrl(this.url)}: ${reasonOf(error)}.`);
    } finally {
      request.destroy();
    }
  }
}
