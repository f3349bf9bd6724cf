import { type NetcdfVariable, writeNetcdf } from '../../formats/index.ts';
import { isoTime } from '../../geo/index.ts';
import { NULL_CODE, packChannel } from '../granule.ts';
import type { Channel } from '../sensor.ts';
import type { Swath } from '../swath.ts';

/** NetCDF classic has no unsigned short, so codes are moved down by this much. */
const CODE_SHIFT = 32_767;
const FILL = -32_768;
/** Satpy's names for the kinds of calibration. */
const CALIBRATIONS: Readonly<Record<string, string>> = { K: 'brightness_temperature', '%': 'reflectance' };

/** The form of name that Satpy's `satpy_cf_nc` reader looks for. */
export function swathFileName({ spacecraft, sensor, scans, scanMs }: Swath, extension: string): string {
  const stamp = (timeMs: number): string => isoTime(timeMs).replace(/\D/g, '').slice(0, 14);
  const [first, last] = [scans[0].timeMs, Math.round(scans[scans.length - 1].timeMs + scanMs)];
  return `${spacecraft.title.replaceAll(' ', '-')}-${sensor.wmoName}-${stamp(first)}-${stamp(last)}.${extension}`;
}

function locationVariable(swath: Swath, name: 'latitude' | 'longitude', units: string): NetcdfVariable {
  return {
    name,
    type: 'float',
    dimensions: ['y', 'x'],
    attributes: { standard_name: name, units, _FillValue: Float32Array.of(Number.NaN) },
    values: () => swath.coordinates(name),
  };
}

function channelVariable(swath: Swath, channel: Channel): NetcdfVariable {
  const { name, wavelengthUm } = channel;
  const scale = 10 ** -channel.decimals;
  // Satpy splits this on no-break spaces, and fails on any other kind.
  const wavelength =
    wavelengthUm && [wavelengthUm[1], 'µm', `(${wavelengthUm[0]}-${wavelengthUm[2]}`, 'µm)'].join('\u00a0');
  return {
    name: /^\d/.test(name) ? `CHANNEL_${name}` : name,
    type: 'short',
    dimensions: ['y', 'x'],
    attributes: {
      long_name: channel.title,
      standard_name: channel.standardName,
      units: channel.units,
      coordinates: 'latitude longitude',
      platform_name: swath.spacecraft.title,
      sensor: swath.sensor.wmoName,
      calibration: CALIBRATIONS[channel.units],
      wavelength,
      scale_factor: Float32Array.of(scale),
      add_offset: Float32Array.of(channel.least + CODE_SHIFT * scale),
      _FillValue: Int16Array.of(FILL),
    },
    async *values() {
      for await (const values of swath.values(channel)) {
        const { codes } = packChannel(channel, values);
        const shifted = new Int16Array(codes.length);
        for (let at = 0; at < codes.length; at++) shifted[at] = codes[at] === NULL_CODE ? FILL : codes[at] - CODE_SHIFT;
        yield shifted;
      }
    },
  };
}

function scanVariables({ scans }: Swath): NetcdfVariable[] {
  const meanings = [...new Set(['provisional', ...scans.flatMap(({ flags }) => flags)])];
  const maskOf = (flags: readonly string[]): number =>
    flags.reduce((mask, flag) => mask | (1 << meanings.indexOf(flag)), 0);
  return [
    {
      name: 'scan_time',
      type: 'double',
      dimensions: ['y'],
      attributes: { standard_name: 'time', long_name: 'start of the scan', units: 'milliseconds since 1970-01-01' },
      values: () => [Float64Array.from(scans, ({ timeMs }) => timeMs)],
    },
    {
      name: 'scan_flags',
      type: 'int',
      dimensions: ['y'],
      attributes: {
        long_name: 'scan flags',
        flag_masks: Int32Array.from(meanings, (flag) => maskOf([flag])),
        flag_meanings: meanings.join(' '),
      },
      values: () => [Int32Array.from(scans, ({ flags }) => maskOf(flags))],
    },
  ];
}

/** A CF file that Satpy opens. */
export function swathNetcdf(swath: Swath, channels: readonly Channel[]): AsyncIterable<Uint8Array> {
  const { spacecraft, sensor, scans } = swath;
  return writeNetcdf({
    dimensions: { y: scans.length, x: swath.samples.length },
    attributes: {
      Conventions: 'CF-1.8',
      title: `${spacecraft.title} ${sensor.title}`,
      platform: spacecraft.title,
      instrument: sensor.wmoName,
      time_coverage_start: isoTime(scans[0].timeMs),
      time_coverage_end: isoTime(scans[scans.length - 1].timeMs + swath.scanMs),
      source: 'Rosman',
      comment: swath.notes().join(' ') || undefined,
      provenance: JSON.stringify(swath.provenance),
    },
    variables: [
      ...scanVariables(swath),
      locationVariable(swath, 'latitude', 'degrees_north'),
      locationVariable(swath, 'longitude', 'degrees_east'),
      ...channels.map((channel) => channelVariable(swath, channel)),
    ],
  });
}
