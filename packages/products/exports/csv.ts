import { isoTime } from '../../geo/index.ts';
import { LOCATION_DECIMALS } from '../fields.ts';
import { rounded } from '../granule.ts';
import type { Channel } from '../sensor.ts';
import type { Swath } from '../swath.ts';

/** One line a sample, and an empty cell where there is no value. Every name is our own, so none needs quoting. */
export async function* swathCsv(swath: Swath, channels: readonly Channel[]): AsyncIterable<string> {
  yield `time,scan,sample,latitude,longitude,${channels.map(({ name }) => name).join(',')},flags\n`;
  let row = 0;
  const decimals = [LOCATION_DECIMALS, LOCATION_DECIMALS, ...channels.map((channel) => channel.decimals)];
  for await (const { scans, values } of swath.blocks(channels)) {
    const { latitude, longitude } = swath.locate(scans);
    const columns = [latitude, longitude, ...values];
    const cells = (at: number): string => columns.map((column, index) => rounded(column[at], decimals[index])).join();
    for (const [index, { timeMs, flags }] of scans.entries()) {
      const [opening, closing, first] = [`${isoTime(timeMs)},${row++}`, flags.join(' '), index * swath.samples.length];
      yield swath.samples.map((sample, at) => `${opening},${sample},${cells(first + at)},${closing}\n`).join('');
    }
  }
}
