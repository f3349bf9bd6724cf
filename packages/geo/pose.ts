import { placeBelow, upAt } from './earth.ts';
import type { Orbit } from './orbit.ts';
import { cross, RADIANS_PER_DEGREE, turn, unit, type Vector } from './vector.ts';

/** Positive pitch moves the view forward, positive roll moves it right, and positive yaw turns the nose right. */
export interface Attitude {
  readonly pitchDeg: number;
  readonly rollDeg: number;
  readonly yawDeg: number;
}

export const LEVEL: Attitude = { pitchDeg: 0, rollDeg: 0, yawDeg: 0 };

/** Where and when an instrument looks during one scan. */
export interface ScanGeometry {
  readonly samples: number;
  /** A unit vector for each sample: forward, right, down. */
  readonly looks: Float64Array;
  /** Each sample's time, from the start of the scan. */
  readonly offsetsMs: Float64Array;
  /** The time between the scan's two poses. */
  readonly durationMs: number;
}

/** A scan in the plane across the track. Angles are positive to the right. */
export function crossTrackScan(anglesDeg: readonly number[], offsetMs: (sample: number) => number): ScanGeometry {
  const radians = anglesDeg.map((angleDeg) => angleDeg * RADIANS_PER_DEGREE);
  const offsetsMs = Float64Array.from(anglesDeg, (_, sample) => offsetMs(sample));
  return {
    samples: anglesDeg.length,
    looks: Float64Array.from(radians.flatMap((angle) => [0, Math.sin(angle), Math.cos(angle)])),
    offsetsMs,
    durationMs: Math.max(1, ...offsetsMs),
  };
}

/** The same scan with only the given samples. */
export function selectSamples(geometry: ScanGeometry, samples: readonly number[]): ScanGeometry {
  return {
    samples: samples.length,
    looks: Float64Array.from(samples.flatMap((sample) => [...geometry.looks.subarray(3 * sample, 3 * sample + 3)])),
    offsetsMs: Float64Array.from(samples, (sample) => geometry.offsetsMs[sample]),
    durationMs: geometry.durationMs,
  };
}

/** A pose is four earth-fixed vectors: position in km, then the instrument's forward, right and down axes. */
export const POSE_LENGTH = 12;
/** A scan has a pose at its start and one at its end. Together they fix the location of every sample. */
export const SCAN_POSES_LENGTH = 2 * POSE_LENGTH;

function poseAt(orbit: Orbit, timeMs: number, attitude: Attitude): number[] {
  const { positionKm, velocityKmS } = orbit.stateAt(timeMs);
  const below = placeBelow(positionKm);
  const up = upAt(below.latitude, below.longitude);
  let down: Vector = [-up[0], -up[1], -up[2]];
  let right = unit(cross(down, velocityKmS));
  let forward = cross(right, down);
  [forward, right] = turn(forward, right, attitude.yawDeg);
  [down, forward] = turn(down, forward, attitude.pitchDeg);
  [down, right] = turn(down, right, attitude.rollDeg);
  return [...positionKm, ...forward, ...right, ...down];
}

/** The poses of one scan, for a spacecraft that holds its nadir along the local vertical. */
export function scanPoses(orbit: Orbit, geometry: ScanGeometry, timeMs: number, attitude = LEVEL): Float64Array {
  return Float64Array.of(...poseAt(orbit, timeMs, attitude), ...poseAt(orbit, timeMs + geometry.durationMs, attitude));
}
