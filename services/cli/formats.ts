import type { Downlink } from '../../packages/frames/index.ts';
import { addDownlink, findDownlink } from '../../packages/missions/index.ts';
import { SetupError } from '../../packages/store/errors.ts';
import { readText } from './files.ts';

/** Reads a user's format, and adds it to the downlinks that this process knows. */
export async function loadFormat(path: string): Promise<Downlink> {
  const { FormatError, parseFormat } = await import('../../packages/frames/user-format/index.ts');
  try {
    const downlink = parseFormat(await readText(path));
    if (findDownlink(downlink.id)) throw new FormatError(`id "${downlink.id}" is already taken.`);
    addDownlink(downlink);
    return downlink;
  } catch (error) {
    throw error instanceof FormatError ? new SetupError(`${path}: ${error.message}`) : error;
  }
}
