import { type Static, type TProperties, Type } from 'typebox';
import {
  ANGLE_CHANNELS,
  type Channel,
  PALETTE_NAMES,
  type Sensor,
  type Swath,
  stripPng,
  swathCsv,
  swathJson,
  swathNetcdf,
} from '../../packages/products/index.ts';
import type { Pieces } from './download.ts';
import { Problem } from './problem.ts';
import * as schemas from './schemas.ts';

const MOST_PIXELS = 100_000_000;

const option = (description: string) => Type.Optional(Type.Boolean({ description }));

const PictureOptions = Type.Object({
  coastlines: option('Draw coastlines.'),
  graticule: option('Draw lines every 10 degrees.'),
  colorbar: option('Add a labelled scale below.'),
  colourbar: option('The same as `colorbar`.'),
  min: Type.Optional(
    Type.Number({ minimum: -1e9, maximum: 1e9, description: "The low end of the scale, in the channel's units." }),
  ),
  max: Type.Optional(Type.Number({ minimum: -1e9, maximum: 1e9 })),
  palette: Type.Optional(Type.Enum(PALETTE_NAMES, { type: 'string' })),
  scale: Type.Optional(Type.Integer({ minimum: 1, maximum: 16, description: 'Pixels to a sample, each way.' })),
});

export type FormatOptions = Static<typeof PictureOptions>;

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
  const { min = channel.display.min, max = channel.display.max, palette = channel.display.palette, scale } = options;
  if (!(max - min >= 1e-6)) throw new Problem(400, `"min" (${min}) must be less than "max" (${max}).`);
  const { coastlines = false, graticule = false, colorbar = options.colourbar ?? false } = options;
  return stripPng(swath, channel, {
    min,
    max,
    palette,
    scale,
    coastlines,
    graticule,
    colourBar: colorbar,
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
    parameters: PictureOptions.properties,
    mayBeEmpty: false,
    usualChannels: ({ channels, quickLook }) => channels.filter(({ name }) => name === quickLook),
    write: picture,
  },
];
