import { isoTime } from '../../geo/index.ts';
import { LOCATION_DECIMALS } from '../fields.ts';
import { rounded } from '../granule.ts';
import type { Channel } from '../sensor.ts';
import type { Swath } from '../swath.ts';

/** One line a sample, and an empty cell where there is no value. Every name is our own, so none needs quoting. */
export async function* swathCsv(swath: Swath, channels: readonly Channel[]): AsyncIterable<string> {
  yield `time,scan,sample,latitude,longitude,${channels.map(({ name }) => name).join(',')},flags\n`;
  let row = 0;
  for await (const [scan, values] of swath.rows(channels)) {
    const { latitude, longitude } = swath.locate(scan);
    const columns = [latitude, longitude, ...values];
    const decimals = [LOCATION_DECIMALS, LOCATION_DECIMALS, ...channels.map((channel) => channel.decimals)];
    const opening = `${isoTime(scan.timeMs)},${row++}`;
    const flags = scan.flags.join(' ');
    const cells = (at: number): string => columns.map((column, index) => rounded(column[at], decimals[index])).join();
    yield swath.samples.map((sample, at) => `${opening},${sample},${cells(at)},${flags}\n`).join('');
  }
}
