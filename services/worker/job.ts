import { mergeCopies } from '../../packages/frames/index.ts';
import { isoTime } from '../../packages/geo/index.ts';
import {
  findDownlink,
  findSpacecraft,
  instrumentsOn,
  makeGranules,
  Navigator,
  windowMsOf,
} from '../../packages/missions/index.ts';
import type { Granule } from '../../packages/products/index.ts';
import {
  claimWork,
  elementsAround,
  type Job,
  type Log,
  readCopies,
  reasonOf,
  recordFailure,
  replaceGranules,
  type Sql,
  VERSION,
} from '../../packages/store/index.ts';

/** Does all that a bucket owes, within one transaction. Returns how many granules it wrote. */
export async function runJob(sql: Sql, job: Job, log: Log): Promise<number> {
  const [spacecraft, downlink] = [findSpacecraft(job.spacecraft), findDownlink(job.downlink)];
  if (!spacecraft || !downlink) throw new Error(`This version has no ${job.downlink} from ${job.spacecraft}.`);
  const span = await claimWork(sql, job);
  if (!span) return 0;
  const windowMs = windowMsOf(spacecraft.id, downlink.id);
  const copies = await readCopies(sql, { ...span, firstMs: span.firstMs - windowMs, lastMs: span.lastMs + windowMs });
  const frames = mergeCopies(downlink, copies);
  const offsetMs = Math.max(0, ...frames.map(({ clockOffsetMs }) => Math.abs(clockOffsetMs)));
  const sets = await elementsAround(sql, spacecraft, span.firstMs - offsetMs, span.lastMs + offsetMs);
  const navigator = new Navigator(spacecraft, sets);
  const instruments = instrumentsOn(spacecraft.id, downlink.id);
  const granules: Granule[] = [];
  for (const frame of frames.filter(({ timeMs }) => timeMs >= span.firstMs && timeMs <= span.lastMs)) {
    const failures: string[] = [];
    for (const instrument of instruments) {
      const { coefficients } = instrument;
      const provenance = { software: VERSION, coefficients: 'built-in' };
      try {
        granules.push(
          ...makeGranules(
            { spacecraft: spacecraft.id, instrument, coefficients, navigator, provenance },
            frame,
            frames,
          ),
        );
      } catch (error) {
        failures.push(`${instrument.id}: ${reasonOf(error)}`);
      }
    }
    if (failures.length > 0) {
      log.warn({ ...job, time: isoTime(frame.timeMs), failures }, 'cannot process a major frame');
      await recordFailure(sql, job, frame.timeMs, span.attempts + 1, failures.join('; '));
    }
  }
  return replaceGranules(
    sql,
    span,
    instruments.map(({ id }) => id),
    granules,
  );
}
