// npm run soak [-- FAULTS [SEED]]

import { isDeepStrictEqual } from 'node:util';
import { Random } from '../packages/scene/index.ts';
import { FAULTS, runChaos } from './support/chaos.ts';
import { Cluster } from './support/cluster.ts';
import { cleanUp } from './support/rosman.ts';

const [count = 200, seed = 1] = process.argv.slice(2).map(Number);
const random = new Random(seed, 2);
const kills = Object.keys(FAULTS).filter((name) => name !== 'empty Redis' && name !== 'restart Postgres');
const faults = Array.from({ length: count }, () => kills[random.next() % kills.length]);
console.log(kills.map((name) => `${name}: ${faults.filter((fault) => fault === name).length}`).join(', '));

try {
  const { products, expected, ...counts } = await runChaos(await Cluster.start(), faults, seed);
  const identical = isDeepStrictEqual(products, expected);
  console.log({ ...counts, identical });
  process.exitCode = identical && counts.lost + counts.unsettled === 0 ? 0 : 1;
} finally {
  await cleanUp();
}
process.exit();
