import type { Mission } from '../mission.ts';
import { avhrr } from './avhrr/index.ts';
import { FLEET } from './fleet.ts';
import { hrpt } from './hrpt.ts';

export const noaaPoes: Mission = {
  folder: 'noaa-poes',
  downlinks: [hrpt],
  spacecraft: FLEET.map(({ id, catalogNumber, launch }) => ({
    id,
    title: id.toUpperCase(),
    catalogNumber,
    launchMs: Date.parse(launch),
    instruments: [avhrr(id)],
  })),
};
