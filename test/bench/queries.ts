import { once } from 'node:events';
import { get } from 'node:http';
import { Random } from '../../packages/scene/index.ts';
import { Cluster } from '../support/cluster.ts';
import { Server } from '../support/rosman.ts';
import { sendFile, simulatedFile } from './inputs.ts';
import { percentile, report, seconds } from './report.ts';

const REAL_ORBITS = 10;
const REQUESTS = 100;

/** Copies the first ten orbits to later days, over the same ground. */
async function copyOrbits(cluster, first, last) {
  const shifted = { orbit: 'orbit + 14 * day' };
  for (const name of ['frame_time', 'first_scan', 'last_scan', 'node_time'])
    shifted[name] = `${name} + day * interval '1 day'`;
  for (const table of ['granules', 'orbits', 'coverage']) {
    const [{ names }] = await cluster.query(
      'SELECT array_agg(column_name::text) AS names FROM information_schema.columns WHERE table_name = $1',
      [table],
    );
    await cluster.query(
      `INSERT INTO ${table} (${names}) SELECT ${names.map((name) => shifted[name] ?? name)}
       FROM generate_series(${first}, ${last}) day, LATERAL (SELECT * FROM ${table} WHERE orbit < 724 + ${REAL_ORBITS} OFFSET 0) real`,
    );
  }
  await cluster.query('VACUUM ANALYZE');
}

async function measure(server, days) {
  const random = new Random(1);
  const place = () => [Math.round(140 * random.uniform() - 70), Math.round(340 * random.uniform() - 170)];
  const paths = {
    'orbit search by box': ([lat, lon] = place()) => `orbits?bbox=${[lon, lat, lon + 10, lat + 10]}&limit=20`,
    "a point's samples": ([lat, lon] = place()) => `samples?lat=${lat}&lon=${lon}&radius=50`,
    "an orbit's ESMR swath as JSON": () =>
      `orbits/nimbus-5/${724 + 14 * (random.next() % days) + (random.next() % REAL_ORBITS)}/esmr.json`,
  };
  const results = {};
  for (const [name, path] of Object.entries(paths)) {
    const times = [];
    for (let request = 0; request < REQUESTS + 20; request++) {
      const fetched = async () => {
        const [response] = await once(get(`${server.url}/api/v1/${path()}`), 'response');
        if (response.statusCode !== 200) throw new Error(`${name} answered ${response.statusCode}.`);
        await once(response.resume(), 'end');
      };
      times.push(1000 * (await seconds(fetched)));
    }
    results[name] = percentile(times.slice(20), 95);
  }
  return results;
}

export async function queries() {
  console.log('Queries with 1,000 ESMR orbits stored, against 100: 95th percentile');
  const cluster = await Cluster.start();
  const server = await Server.start({ env: cluster.env });
  await sendFile(server, (await simulatedFile('nimbus5-vip', '1072m')).path);
  await copyOrbits(cluster, 1, 9);
  const few = await measure(server, 10);
  await copyOrbits(cluster, 10, 99);
  const many = await measure(server, 100);
  for (const name of Object.keys(many)) {
    report(name, many[name], 'ms', { most: 100 });
    report('  over that with a tenth', many[name] / few[name], 'x', { most: 2 });
  }
}
