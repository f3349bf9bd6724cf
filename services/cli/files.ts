import { createReadStream, createWriteStream } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { getSystemErrorMap } from 'node:util';
import { decodeText } from '../../packages/formats/index.ts';
import { SetupError } from '../../packages/store/errors.ts';

const TEXT_LIMIT = 8 * 1024 * 1024;

function fileError(verb: string, path: string, error: unknown): unknown {
  const { errno } = error as NodeJS.ErrnoException;
  return errno === undefined
    ? error
    : new SetupError(`Cannot ${verb} ${path}: ${getSystemErrorMap().get(errno)?.[1]}.`);
}

/** A file's bytes as they are read, or standard input's for `-`. */
export async function* readBytes(path: string): AsyncIterable<Uint8Array> {
  try {
    yield* path === '-' ? process.stdin : createReadStream(path, { highWaterMark: 256 * 1024 });
  } catch (error) {
    throw fileError('read', path, error);
  }
}

/** Undefined for a pipe or a device. */
export async function sizeOf(path: string): Promise<number | undefined> {
  if (path === '-') return undefined;
  const stats = await stat(path).catch((error: unknown) => Promise.reject(fileError('read', path, error)));
  if (stats.isDirectory()) throw new SetupError(`Cannot read ${path}: it is a folder.`);
  return stats.isFile() ? stats.size : undefined;
}

export async function readText(path: string): Promise<string> {
  if (((await sizeOf(path)) ?? 0) > TEXT_LIMIT)
    throw new SetupError(`${path} is over the limit of ${TEXT_LIMIT} bytes.`);
  return decodeText(await readFile(path).catch((error: unknown) => Promise.reject(fileError('read', path, error))));
}

/** To a file, or to standard output for `-`. */
export async function writeBytes(
  path: string,
  pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
): Promise<void> {
  try {
    await pipeline(pieces, path === '-' ? process.stdout : createWriteStream(path));
  } catch (error) {
    throw fileError('write', path, error);
  }
}

export async function isSameFile(a: string, b: string): Promise<boolean> {
  const [first, second] = await Promise.all([a, b].map((path) => stat(path).catch(() => undefined)));
  return first?.isFile() === true && first.dev === second?.dev && first.ino === second.ino;
}
