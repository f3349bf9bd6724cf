import type { Mission } from '../mission.ts';
import { avhrr } from './avhrr/index.ts';
import { FLEET } from './fleet.ts';
import { hirs } from './hirs/index.ts';
import { hrpt } from './hrpt.ts';
import { tip } from './tip.ts';

export const noaaPoes: Mission = {
  folder: 'noaa-poes',
  downlinks: [hrpt, tip],
  spacecraft: FLEET.map(({ id, catalogNumber, launch }) => ({
    id,
    title: id.toUpperCase(),
    catalogNumber,
    launchMs: Date.parse(launch),
    instruments: [avhrr(id), ...hirs(id)],
  })),
};
