import { type Downlink, minorFrameMs, type ParameterValue } from './downlink.ts';
import { FrameFlag, isReadable, type MinorFrame } from './major-frame.ts';

/** A minor frame's parameters. Subcommutated ones are picked by its row as the cadence has it, not as it was read. */
export function parameterValues(downlink: Downlink, minor: MinorFrame): ParameterValue[] {
  const row = minor.flags & FrameFlag.unplaced ? Number.NaN : Math.round(minor.offsetMs / minorFrameMs(downlink));
  return isReadable(minor) ? (downlink.readParameters?.(minor.bytes, row) ?? []) : [];
}
