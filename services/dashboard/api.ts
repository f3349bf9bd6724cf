// The parts of the public API that the dashboard uses.

import type { PaletteName } from '../../packages/products/picture/palettes.ts';

export interface Status {
  readonly simulated: boolean;
  readonly seq: number;
}

export interface Channel {
  readonly name: string;
  readonly title: string;
  readonly units: string;
  readonly display: { readonly min: number; readonly max: number; readonly palette: PaletteName };
}

export interface Instrument {
  readonly id: string;
  readonly samples: number;
  readonly scanMs: number;
  readonly quickLook: string;
  readonly channels: readonly Channel[];
}

export interface Spacecraft {
  readonly id: string;
  readonly title: string;
  readonly instruments: readonly Instrument[];
}

export interface Contact {
  readonly id: number;
  readonly state: string;
  readonly downlink: string | null;
  readonly station: string | null;
  readonly name: string | null;
  readonly simulated: boolean;
  readonly bytes: number;
  readonly bitsPerSecond: number;
  readonly minorFrames: number;
  readonly link: { readonly state: string; readonly slips: number; readonly bitErrorRate: number | null } | null;
  readonly problems: readonly string[];
}

/** Some of one instrument's scans. */
export interface Extent {
  readonly spacecraft: string;
  readonly instrument: string;
  readonly from: string;
  readonly to: string;
}

export interface Orbit {
  readonly spacecraft: string;
  readonly orbit: number;
  readonly nodeTime: string;
  readonly nodeLongitude: number;
  readonly instruments: readonly (Omit<Extent, 'spacecraft'> & { scans: number; links: Record<string, string> })[];
}

export interface Frame {
  readonly contact: number;
  readonly downlink: string;
  readonly index: number;
  readonly syncErrors: number;
  readonly flags: readonly string[];
  readonly words: readonly number[];
}

export type Grid = readonly (readonly (number | null)[])[];

export interface Swath {
  readonly time: readonly string[];
  readonly latitude: Grid;
  readonly longitude: Grid;
  readonly channels: Readonly<Record<string, { readonly values: Grid }>>;
}

export type Message = { readonly seq?: number } & (
  | ({ readonly topic: 'contacts' } & Contact)
  | ({ readonly topic: 'frames' } & Frame)
  | ({ readonly topic: 'granules' } & Extent)
);

export class Unauthorised extends Error {}

export async function get<Reply>(path: string): Promise<Reply> {
  const response = await fetch(`api/v1/${path}`);
  if (response.status === 401) throw new Unauthorised();
  if (!response.ok) throw new Error(((await response.json()) as { detail: string }).detail);
  return (await response.json()) as Reply;
}

export async function list<Item>(path: string): Promise<Item[]> {
  return (await get<{ items: Item[] }>(path)).items;
}
