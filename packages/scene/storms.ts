import { cross, DAY_MS, dot, MINUTE_MS, unit, upAt, type Vector } from '../geo/index.ts';
import { Random } from './random.ts';
import { bell, ramp } from './texture.ts';

/** A mid-latitude depression. `poleward` and `east` are its own axes; sizes are in Earth radii. */
interface Storm {
  readonly centre: Vector;
  readonly east: Vector;
  readonly poleward: Vector;
  readonly radius: number;
  readonly strength: number;
  readonly twist: number;
}

/** What the storms do at one place. */
export interface Stirring {
  /** Where the air there came from. Reading a cloud texture at this point winds it into spirals. */
  readonly origin: Vector;
  /** Positive along the front and round the centre; negative in the dry air behind. */
  readonly lift: number;
}

const STORMS_PER_HEMISPHERE = 8;
const LIFE_MS = 7 * DAY_MS;
const REACH_RADII = 2.6;

/** Depressions that form, wind up, travel east and poleward, and fade. */
export class Storms {
  private readonly seed: number;
  private minute = Number.NaN;
  private storms: Storm[] = [];

  constructor(seed: number) {
    this.seed = seed;
  }

  stir(point: Vector, timeMs: number): Stirring {
    let origin = point;
    let lift = 0;
    for (const { centre, east, poleward, radius, strength, twist } of this.at(timeMs)) {
      if (dot(point, centre) < 1 - (REACH_RADII * radius) ** 2 / 2) continue;
      const [u, v] = [dot(point, east) / radius, dot(point, poleward) / radius];
      const distance = Math.sqrt(u * u + v * v);
      const fade = ramp(distance, REACH_RADII, 0.55 * REACH_RADII);
      const angle = twist * Math.exp(-1.9 * distance) * fade;
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const [unwoundU, unwoundV] = [cos * u + sin * v, cos * v - sin * u];
      const [du, dv] = [(unwoundU - u) * radius * 0.5, (unwoundV - v) * radius * 0.5];
      origin = [
        origin[0] + du * east[0] + dv * poleward[0],
        origin[1] + du * east[1] + dv * poleward[1],
        origin[2] + du * east[2] + dv * poleward[2],
      ];
      // Before winding, the front is a band that trails from the centre towards the equator and the west.
      const across = unwoundU - 0.35 + 0.3 * unwoundV * unwoundV;
      const front =
        bell(across, 0.4) * ramp(unwoundV, 0.9, 0.2) - 0.6 * bell(across + 0.7, 0.34) * ramp(unwoundV, 0.4, -0.2);
      lift += strength * fade * front;
    }
    return { origin, lift };
  }

  /** Storms move 600 m a minute, so they are placed once a minute. */
  private at(timeMs: number): readonly Storm[] {
    const minute = Math.floor(timeMs / MINUTE_MS);
    if (minute !== this.minute) {
      this.minute = minute;
      this.storms = Array.from({ length: 2 * STORMS_PER_HEMISPHERE }, (_, slot) =>
        this.storm(slot, minute * MINUTE_MS),
      );
    }
    return this.storms;
  }

  private storm(slot: number, timeMs: number): Storm {
    const lives = timeMs / LIFE_MS + new Random(this.seed, slot).uniform();
    const age = lives - Math.floor(lives);
    const random = new Random(this.seed, slot, Math.floor(lives));
    const hemisphere = slot % 2 === 0 ? 1 : -1;
    const latitude = hemisphere * (40 + 10 * random.uniform() + 14 * age);
    const longitude = (360 * ((slot >> 1) + 0.4 * random.uniform())) / STORMS_PER_HEMISPHERE + 9 * (timeMs / DAY_MS);
    const centre = upAt(latitude, longitude);
    const east = unit(cross([0, 0, 1], centre));
    const poleward = hemisphere > 0 ? cross(centre, east) : cross(east, centre);
    const strength = ramp(age, 0, 0.2) * ramp(age, 1, 0.75);
    return {
      centre,
      east,
      poleward,
      radius: 0.13 + 0.06 * random.uniform(),
      strength,
      twist: strength * (2.5 + 6 * age),
    };
  }
}
