import {
  countOrbits,
  DAY_MS,
  datumAtEpoch,
  type ElementSet,
  type Node,
  Orbit,
  type OrbitDatum,
  orbitFromRevolution,
} from '../geo/index.ts';
import type { Spacecraft } from './mission.ts';

const STALE_MS = 7 * DAY_MS;
/** An element set locates nothing farther than this from its epoch. */
export const ELEMENTS_REACH_MS = 30 * DAY_MS;

/** The orbit to use at some time, and the flags that its scans then carry. */
export interface Navigation {
  readonly orbit: Orbit | null;
  readonly flags: readonly string[];
}

/** Chooses among a spacecraft's element sets, and numbers its orbits. */
export class Navigator {
  private readonly spacecraft: Spacecraft;
  /** By epoch, so that the earlier of two equally near wins. */
  private readonly loaded: readonly Orbit[];
  private readonly nominal: Orbit | undefined;
  private readonly datum: OrbitDatum | undefined;

  constructor(spacecraft: Spacecraft, sets: readonly ElementSet[]) {
    this.spacecraft = spacecraft;
    this.loaded = sets.toSorted((a, b) => a.epochMs - b.epochMs).map((set) => new Orbit(set));
    this.nominal = spacecraft.nominalOrbit && new Orbit(spacecraft.nominalOrbit);
    this.datum = this.nominal && datumAtEpoch(this.nominal, this.nominal.elements.revolution ?? 0);
  }

  at(timeMs: number): Navigation {
    const age = (orbit: Orbit): number => Math.abs(orbit.elements.epochMs - timeMs);
    const usable = this.loaded.filter((orbit) => age(orbit) <= ELEMENTS_REACH_MS);
    const [orbit] = (this.nominal ? [...usable, this.nominal] : usable).sort((a, b) => age(a) - age(b));
    if (!orbit || Number.isNaN(orbit.stateAt(timeMs).positionKm[0])) return { orbit: null, flags: ['not_located'] };
    const flags = orbit === this.nominal ? ['nominal_orbit'] : [];
    return { orbit, flags: age(orbit) > STALE_MS ? [...flags, 'stale_elements'] : flags };
  }

  /** The orbit that a time falls in, or null if it cannot be numbered. */
  orbitAt(orbit: Orbit, timeMs: number): { number: number; node: Node } | null {
    const node = orbit.nodeBefore(timeMs);
    const number = this.datum
      ? countOrbits(this.datum, orbit, node)
      : orbitFromRevolution(orbit, node, this.spacecraft.launchMs);
    return Number.isNaN(number) ? null : { number, node };
  }
}
