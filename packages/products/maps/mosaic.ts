import type { Channel, CodedChannel, Sensor } from '../sensor.ts';
import { Gridder } from './gridder.ts';
import { type MapMaker, type MapProduct, type MapRequest, POPULATION } from './product.ts';
import { scanMapper } from './scans.ts';

/** A coded channel is composited in its own units, and coded afterwards. The population is the first channel's. */
function gridChannels(sensor: Sensor, request: MapRequest, channels: readonly (Channel | CodedChannel)[]): MapMaker {
  const sources = channels.map((channel) => ('source' in channel ? channel.source : channel.name));
  const gridders = channels.map(() => new Gridder(request.grid, request.composite));
  const mappers = gridders.map((gridder, index) =>
    scanMapper(sensor, sources[index], request.grid, request, (scan, previous) => gridder.add(scan, previous)),
  );
  return {
    channels: sources,
    add(granule) {
      for (const map of mappers) map(granule);
    },
    finish: () => [
      ...channels.map((channel, index) =>
        'encode' in channel ? gridders[index].values.map(channel.encode) : gridders[index].values,
      ),
      gridders[0].population,
    ],
  };
}

function chosen({ channels, codedChannels = [] }: Sensor, { channel }: MapRequest): Channel[] {
  return [...channels, ...codedChannels].filter(({ name }) => name === channel);
}

export const mosaic: MapProduct = {
  title: 'mosaic',
  polarSize: 2048,
  mostPixels: 10_000_000,
  suits: () => true,
  layers: (sensor, request) => [...chosen(sensor, request), POPULATION],
  start: (sensor, request) => gridChannels(sensor, request, chosen(sensor, request)),
};

/** NESS 52's coarse archive: the mean of each coded channel, with eight points to an NWP mesh. */
export const mesoscaleArchive: MapProduct = {
  title: 'mesoscale archive',
  polarSize: 512,
  mostPixels: 5_000_000,
  suits: ({ codedChannels }) => codedChannels !== undefined,
  layers: ({ codedChannels = [] }) => [...codedChannels, POPULATION],
  start: (sensor, request) => gridChannels(sensor, { ...request, composite: 'mean' }, sensor.codedChannels ?? []),
};
