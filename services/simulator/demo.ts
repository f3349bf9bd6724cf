import { Worker } from 'node:worker_threads';
import { DEMO_DOWNLINK } from '../../packages/missions/index.ts';
import { type Log, latestFrameMs, reasonOf, type Sql } from '../../packages/store/index.ts';
import type { DemoSettings } from './demo-thread.ts';

/** Starts the simulator on a thread of its own, carrying on from where the archive ends. Returns how to stop it. */
export async function startDemo(
  sql: Sql,
  target: Omit<DemoSettings, 'latestMs'>,
  log: Log,
): Promise<() => Promise<void>> {
  const [spacecraft] = Object.values(DEMO_DOWNLINK.spacecraft);
  const workerData: DemoSettings = { ...target, latestMs: await latestFrameMs(sql, spacecraft, DEMO_DOWNLINK.id) };
  const thread = new Worker(new URL('./demo-thread.js', import.meta.url), { workerData });
  thread.on('error', (error) => log.error({ reason: reasonOf(error) }, 'the simulator failed'));
  return async () => void (await thread.terminate());
}
