import { azimuthDeg, EQUATORIAL_RADIUS_KM, POLAR_RADIUS_KM, surfacePoint, upAt, zenithDeg } from './earth.ts';
import { POSE_LENGTH, SCAN_POSES_LENGTH, type ScanGeometry } from './pose.ts';
import { sunDirection } from './sun.ts';
import { DEGREES_PER_RADIAN, unit } from './vector.ts';

/** One value a sample, scan after scan. NaN where the view misses the Earth. */
export interface Locations {
  readonly latitude: Float32Array;
  readonly longitude: Float32Array;
}

/** Seen from the ground, in degrees, azimuths clockwise from north. */
export interface Angles {
  readonly solarZenith: Float32Array;
  readonly solarAzimuth: Float32Array;
  readonly sensorZenith: Float32Array;
  readonly sensorAzimuth: Float32Array;
}

/** Stretching z by the root of this turns the ellipsoid into a sphere. */
const AXIS_RATIO_SQUARED = (EQUATORIAL_RADIUS_KM / POLAR_RADIUS_KM) ** 2;

/**
 * Follows each sample's line of sight to the WGS84 ellipsoid, from the pose at that sample's own time.
 * Poses are interpolated linearly, which over a 6 s scan departs from the orbit by under 40 m.
 */
export function locate(geometry: ScanGeometry, poses: Float64Array): Locations {
  const { samples, looks, offsetsMs, durationMs } = geometry;
  const scans = poses.length / SCAN_POSES_LENGTH;
  const latitude = new Float32Array(scans * samples);
  const longitude = new Float32Array(scans * samples);
  const change = new Float64Array(POSE_LENGTH);
  for (let scan = 0; scan < scans; scan++) {
    const start = poses.subarray(scan * SCAN_POSES_LENGTH, (scan + 1) * SCAN_POSES_LENGTH);
    for (let index = 0; index < POSE_LENGTH; index++) change[index] = start[POSE_LENGTH + index] - start[index];
    for (let sample = 0; sample < samples; sample++) {
      const t = offsetsMs[sample] / durationMs;
      const f = looks[3 * sample];
      const r = looks[3 * sample + 1];
      const d = looks[3 * sample + 2];
      const px = start[0] + t * change[0];
      const py = start[1] + t * change[1];
      const pz = start[2] + t * change[2];
      const lx = f * (start[3] + t * change[3]) + r * (start[6] + t * change[6]) + d * (start[9] + t * change[9]);
      const ly = f * (start[4] + t * change[4]) + r * (start[7] + t * change[7]) + d * (start[10] + t * change[10]);
      const lz = f * (start[5] + t * change[5]) + r * (start[8] + t * change[8]) + d * (start[11] + t * change[11]);
      const a = lx * lx + ly * ly + AXIS_RATIO_SQUARED * lz * lz;
      const b = px * lx + py * ly + AXIS_RATIO_SQUARED * pz * lz;
      const c = px * px + py * py + AXIS_RATIO_SQUARED * pz * pz - EQUATORIAL_RADIUS_KM * EQUATORIAL_RADIUS_KM;
      const rangeKm = b < 0 ? (-b - Math.sqrt(b * b - a * c)) / a : Number.NaN;
      const x = px + rangeKm * lx;
      const y = py + rangeKm * ly;
      const z = pz + rangeKm * lz;
      const at = scan * samples + sample;
      latitude[at] = Math.atan((AXIS_RATIO_SQUARED * z) / Math.sqrt(x * x + y * y)) * DEGREES_PER_RADIAN;
      longitude[at] = Math.atan2(y, x) * DEGREES_PER_RADIAN;
    }
  }
  return { latitude, longitude };
}

/** Sun and view angles for located scans that start at `timesMs`. The sun is taken at the middle of each scan. */
export function anglesOf(
  geometry: ScanGeometry,
  poses: Float64Array,
  timesMs: ArrayLike<number>,
  { latitude, longitude }: Locations,
): Angles {
  const [solarZenith, solarAzimuth, sensorZenith, sensorAzimuth] = Array.from(
    { length: 4 },
    () => new Float32Array(latitude.length),
  );
  for (let scan = 0; scan < timesMs.length; scan++) {
    const sun = sunDirection(timesMs[scan] + geometry.durationMs / 2);
    const start = scan * SCAN_POSES_LENGTH;
    const end = start + POSE_LENGTH;
    for (let sample = 0; sample < geometry.samples; sample++) {
      const at = scan * geometry.samples + sample;
      const t = geometry.offsetsMs[sample] / geometry.durationMs;
      const up = upAt(latitude[at], longitude[at]);
      const ground = surfacePoint(up);
      const sensor = unit([
        (1 - t) * poses[start] + t * poses[end] - ground[0],
        (1 - t) * poses[start + 1] + t * poses[end + 1] - ground[1],
        (1 - t) * poses[start + 2] + t * poses[end + 2] - ground[2],
      ]);
      solarZenith[at] = zenithDeg(up, sun);
      solarAzimuth[at] = azimuthDeg(up, sun);
      sensorZenith[at] = zenithDeg(up, sensor);
      sensorAzimuth[at] = azimuthDeg(up, sensor);
    }
  }
  return { solarZenith, solarAzimuth, sensorZenith, sensorAzimuth };
}
