import { type Static, type TProperties, Type } from 'typebox';
import {
  ANGLE_CHANNELS,
  type Channel,
  type Sensor,
  type Swath,
  stripPng,
  swathCsv,
  swathJson,
  swathNetcdf,
} from '../../packages/products/index.ts';
import type { Pieces } from './download.ts';
import { MOST_PIXELS, PictureOptions, styleOf } from './picture-options.ts';
import { Problem } from './problem.ts';
import * as schemas from './schemas.ts';

const StripOptions = Type.Object({
  ...PictureOptions.properties,
  stretch: Type.Optional(Type.Boolean({ description: 'Space the columns evenly on the ground, for a true aspect.' })),
});

export type FormatOptions = Static<typeof StripOptions>;

export interface SwathFormat {
  readonly extension: string;
  readonly mediaType: string;
  readonly disposition: 'inline' | 'attachment';
  readonly reply: object;
  readonly parameters: TProperties;
  /** Whether it can hold a swath of no scans. */
  readonly mayBeEmpty: boolean;
  usualChannels(sensor: Sensor): readonly Channel[];
  write(swath: Swath, channels: readonly Channel[], options: FormatOptions): Pieces | Promise<Pieces>;
}

function picture(swath: Swath, channels: readonly Channel[], options: FormatOptions): Promise<Pieces> {
  const [channel] = channels;
  if (channels.length > 1) throw new Problem(400, 'A picture shows one channel.');
  return stripPng(swath, channel, {
    ...styleOf(channel, options),
    scale: options.scale,
    stretch: options.stretch,
    mostPixels: MOST_PIXELS,
  });
}

export const SWATH_FORMATS: readonly SwathFormat[] = [
  {
    extension: 'json',
    mediaType: 'application/json; charset=utf-8',
    disposition: 'inline',
    reply: schemas.Swath,
    parameters: {},
    mayBeEmpty: true,
    usualChannels: ({ channels }) => channels,
    write: swathJson,
  },
  {
    extension: 'csv',
    mediaType: 'text/csv; charset=utf-8',
    disposition: 'attachment',
    reply: schemas.fileReply('text/csv', 'One line a sample.'),
    parameters: {},
    mayBeEmpty: true,
    usualChannels: ({ channels }) => channels,
    write: swathCsv,
  },
  {
    extension: 'nc',
    mediaType: 'application/x-netcdf',
    disposition: 'attachment',
    reply: schemas.fileReply('application/x-netcdf', "CF NetCDF, for Satpy's satpy_cf_nc reader among others."),
    parameters: {},
    mayBeEmpty: false,
    // Satpy's composites need the angles.
    usualChannels: ({ channels }) => [...channels, ...ANGLE_CHANNELS],
    write: swathNetcdf,
  },
  {
    extension: 'png',
    mediaType: 'image/png',
    disposition: 'inline',
    reply: schemas.fileReply('image/png', 'One channel as scanned, north up.'),
    parameters: StripOptions.properties,
    mayBeEmpty: false,
    usualChannels: ({ channels, quickLook }) => channels.filter(({ name }) => name === quickLook),
    write: picture,
  },
];
