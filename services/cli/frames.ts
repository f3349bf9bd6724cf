import { basename } from 'node:path';
import type { Command } from 'commander';
import { Decoder, type Downlink, openStream, streamProblems, summarise } from '../../packages/frames/index.ts';
import { downlinksToTry } from '../../packages/missions/index.ts';
import { checkSettings } from '../../packages/store/contact-settings.ts';
import { SetupError } from '../../packages/store/errors.ts';
import { DOWNLINK_IDS, parseDownlink, parseYear } from './arguments.ts';
import { isSameFile, readBytes, writeBytes } from './files.ts';

interface FramesOptions {
  readonly downlink?: Downlink;
  readonly year?: number;
  readonly out?: string;
}

async function frames(file: string, { downlink, year, out }: FramesOptions): Promise<void> {
  if (out === '-') throw new SetupError('--out must be a file, because the summary goes to standard output.');
  if (out && (await isSameFile(file, out))) throw new SetupError('--out would overwrite the recording.');
  const { header, problem, body } = await openStream(readBytes(file));
  const { settings, problems } = checkSettings(header);
  const downlinks = downlink ? [downlink] : downlinksToTry(settings.downlink);
  const hints = { name: basename(file), ...settings, year: year ?? settings.year, receivedMs: Date.now() };
  const found: Uint8Array[] = [];
  const decoder = new Decoder(downlinks, hints, { minorFrame: out ? ({ bytes }) => found.push(bytes) : undefined });
  let bytes = 0;
  async function* aligned(): AsyncIterable<Uint8Array> {
    for await (const piece of body) {
      bytes += piece.length;
      decoder.push(piece);
      yield Buffer.concat(found.splice(0));
    }
    decoder.end();
    yield Buffer.concat(found);
  }
  if (out) await writeBytes(out, aligned());
  else for await (const _ of aligned());

  const report = decoder.report();
  const sentences = [...(problem ? [problem] : problems), ...streamProblems(report, downlinks)];
  console.log(JSON.stringify({ ...summarise(report), bytes, problems: sentences }));
  if (!report.recognised) throw new SetupError(sentences.join(' '));
}

export function addFrames(program: Command): void {
  program
    .command('frames')
    .summary('find the frames in a recording, with no server')
    .description(
      'Find the frames in a recording, and print one line of JSON about them. Exits with 1 if there are none.',
    )
    .argument('<file>', 'the recording, or - for standard input')
    .option('--downlink <id>', `look only for this one (${DOWNLINK_IDS})`, parseDownlink)
    .option('--year <yyyy>', 'the year in which it starts, for streams that carry none', parseYear)
    .option('--out <file>', 'write the frames back to back, each padded to a whole byte')
    .addHelpText('after', '\nExample:\n  rosman frames pass.raw16 --out pass.frames')
    .action(frames);
}
