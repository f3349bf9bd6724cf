// Rosman against results from elsewhere: a real pass, and a stream from a separate encoder.

import { spawnSync } from 'node:child_process';
import { afterAll, describe, expect, test } from 'vitest';
import { distanceKm } from '../packages/geo/index.ts';
import { expectedRows, lacks, NETCAT, recording } from './support/machine.ts';
import { cleanUp, Server } from './support/rosman.ts';

afterAll(cleanUp);

const missKm = (swath, scan, sample, row) =>
  distanceKm(swath.latitude[scan][sample], swath.longitude[scan][sample], row.latitude, row.longitude);

describe.skipIf(lacks('recordings'))('recordings', () => {
  test('NOAA-18 agrees with pygac, whether its year and elements come before or after', async () => {
    const [before, after] = await Promise.all([Server.start(), Server.start()]);
    const [pass, elements] = [recording('noaa-hrpt/noaa18-2012-01-30.hrpt'), recording('elements/noaa.tle')];
    await before.post('elements', elements);
    await before.send(pass, { year: 2012 });
    const swath = await before.get('orbits/noaa-18/34500/avhrr.json');
    const worst = { kelvin: 0, percent: 0, km: 0 };
    for (const row of expectedRows('noaa-hrpt/noaa18-2012-01-30-expected.csv')) {
      const miss = (channel, unit) =>
        Math.abs((swath.channels[channel].values[row.line][row.pixel] ?? Number.NaN) - row[`ch${channel}_${unit}`]);
      expect(swath.time[row.line]).toBe(row.time);
      worst.kelvin = Math.max(worst.kelvin, miss('3b', 'K'), miss('4', 'K'), miss('5', 'K'));
      worst.percent = Math.max(worst.percent, miss('1', 'percent'), miss('2', 'percent'));
      worst.km = Math.max(worst.km, missKm(swath, row.line, row.pixel, row));
    }
    console.log('NOAA-18, largest differences:', worst);
    expect(worst.kelvin).toBeLessThan(0.25);
    expect(worst.percent).toBeLessThan(0.3);
    expect(worst.km).toBeLessThan(1.5);

    // Around 30 January a pass with no year would be taken for today's, so a wrong year stands in for none.
    const { id } = await after.send(pass, { year: 1999 });
    await after.patch(`contacts/${id}`, { year: 2012 });
    await after.idle();
    await after.post('elements', elements);
    await after.idle();
    expect(await after.get('orbits/noaa-18/34500/avhrr.json')).toEqual(swath);
    expect(await after.get('orbits')).toEqual(await before.get('orbits'));
  });

  test('the reference VIP stream, sent with nc, is 96 scans of orbit 710', async () => {
    const server = await Server.start();
    const input = recording('nimbus5-vip/reference.bits');
    if (NETCAT) spawnSync(NETCAT, ['-N', '127.0.0.1', String(server.ingestPort)], { input });
    else await server.send(input);
    await server.idle();
    const swath = await server.get('orbits/nimbus-5/710/esmr.json');
    const worst = { kelvin: 0, km: 0 };
    for (const row of expectedRows('nimbus5-vip/reference-expected.csv')) {
      expect(swath.time[row.scan]).toBe(row.time);
      worst.kelvin = Math.max(
        worst.kelvin,
        Math.abs(swath.channels.antenna_temperature.values[row.scan][row.beam - 1] - row.antenna_temperature_K),
      );
      worst.km = Math.max(worst.km, missKm(swath, row.scan, row.beam - 1, row));
    }
    console.log('Reference VIP, largest differences:', worst);
    expect(swath.flags).toEqual(Array(96).fill(['nominal_orbit']));
    expect(worst.kelvin).toBeLessThan(0.5);
    expect(worst.km).toBeLessThan(2);

    await server.post('elements', recording('elements/nimbus-5.tle'));
    await server.idle();
    expect((await server.get('orbits/nimbus-5/710/esmr.json')).flags).toEqual(Array(96).fill([]));
  });
});
