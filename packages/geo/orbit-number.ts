import type { Node, Orbit } from './orbit.ts';

/** A known orbit, from which others are counted. */
export interface OrbitDatum {
  readonly orbit: number;
  readonly nodeTimeMs: number;
  readonly periodMs: number;
}

/** Epochs are put at the ascending node, but may fall this fraction of an orbit short of it. */
const EPOCH_MARGIN = 0.005;
const REVOLUTION_WRAP = 100_000;

/** The datum that says "this orbit is the one at the element set's epoch". */
export function datumAtEpoch(orbit: Orbit, number: number): OrbitDatum {
  const node = orbit.nodeBefore(orbit.elements.epochMs + EPOCH_MARGIN * orbit.periodMs);
  return { orbit: number, nodeTimeMs: node.timeMs, periodMs: orbit.periodMs };
}

/** Counts orbits from a datum at the mean of the rates then and now, which follows a steady decay for years. */
export function countOrbits(datum: OrbitDatum, orbit: Orbit, node: Node): number {
  const meanRate = (1 / datum.periodMs + 1 / orbit.periodMs) / 2;
  return datum.orbit + Math.round((node.timeMs - datum.nodeTimeMs) * meanRate);
}

/** Numbers an orbit from the element set's own revolution number. The launch date restores its lost sixth digit. */
export function orbitFromRevolution(orbit: Orbit, node: Node, launchMs: number): number {
  const { revolution, epochMs } = orbit.elements;
  if (revolution === null) return Number.NaN;
  const wraps = Math.max(0, Math.round(((epochMs - launchMs) / orbit.periodMs - revolution) / REVOLUTION_WRAP));
  return countOrbits(datumAtEpoch(orbit, revolution + wraps * REVOLUTION_WRAP), orbit, node);
}
