import { distanceKm, KM_PER_DEGREE } from './earth.ts';
import { RADIANS_PER_DEGREE } from './vector.ts';

/** A latitude-longitude box in degrees. It crosses the dateline if `west` is greater than `east`. */
export interface Box {
  readonly west: number;
  readonly south: number;
  readonly east: number;
  readonly north: number;
}

export function widthDeg({ west, east }: Box): number {
  return east >= west ? east - west : east - west + 360;
}

/** How far east of the box's western edge a longitude lies, 0 to 360. */
export function eastOfEdgeDeg(box: Box, longitude: number): number {
  return (((longitude - box.west) % 360) + 360) % 360;
}

export function contains(box: Box, latitude: number, longitude: number): boolean {
  return latitude >= box.south && latitude <= box.north && eastOfEdgeDeg(box, longitude) <= widthDeg(box);
}

/** Zero inside the box. */
export function distanceToBoxKm(box: Box, latitude: number, longitude: number): number {
  const nearestLatitude = Math.max(box.south, Math.min(box.north, latitude));
  const to = (nearestLongitude: number): number => distanceKm(latitude, longitude, nearestLatitude, nearestLongitude);
  return eastOfEdgeDeg(box, longitude) <= widthDeg(box) ? to(longitude) : Math.min(to(box.west), to(box.east));
}

/** A box that holds everything within `marginKm` of this one. One that reaches a pole takes in every longitude. */
export function widen(box: Box, marginKm: number): Box {
  const marginDeg = marginKm / KM_PER_DEGREE;
  const south = Math.max(-90, box.south - marginDeg);
  const north = Math.min(90, box.north + marginDeg);
  const sideDeg = marginDeg / Math.cos(Math.max(-south, north) * RADIANS_PER_DEGREE);
  if (widthDeg(box) + 2 * sideDeg >= 360) return { west: -180, south, east: 180, north };
  const [west, east] = [box.west - sideDeg, box.east + sideDeg];
  return { west: west < -180 ? west + 360 : west, south, east: east > 180 ? east - 360 : east, north };
}
