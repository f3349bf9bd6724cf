import { geoEquirectangular, geoGraticule, geoPath } from 'd3-geo';
import { feature } from 'topojson-client';
import type { Topology } from 'topojson-specification';
import { LEVELS, levelOf, paletteOf } from '../../packages/products/picture/palettes.ts';
import { type Channel, type Extent, get, type Spacecraft, type Swath } from './api.ts';
import { byId, element, throttled, utc } from './dom.ts';
import { paintSwath } from './paint.ts';

const WIDTH = 1440;
const HEIGHT = WIDTH / 2;
/** Enough samples across a swath for this map. */
const SAMPLES_ACROSS = 160;
const SCANS_AT_ONCE = 2000;
/** A flood of new data shows only its latest part. */
const MOST_WAITING = 40;
const LAND_URL = new URL('../../node_modules/world-atlas/land-50m.json', import.meta.url);

interface Stretch {
  readonly spacecraft: string;
  readonly instrument: string;
  fromMs: number;
  toMs: number;
}

function contextOf(canvas: HTMLCanvasElement, width: number, height: number): CanvasRenderingContext2D {
  return Object.assign(canvas, { width, height }).getContext('2d') as CanvasRenderingContext2D;
}

async function drawCoasts(): Promise<void> {
  const atlas = (await (await fetch(LAND_URL)).json()) as Topology;
  const context = contextOf(byId('coasts'), WIDTH, HEIGHT);
  const path = geoPath(geoEquirectangular().fitSize([WIDTH, HEIGHT], { type: 'Sphere' }), context);
  const layers = [
    [geoGraticule().step([30, 30])(), '#ffffff20'],
    [feature(atlas, atlas.objects.land), '#ffffffa0'],
  ] as const;
  for (const [shape, colour] of layers) {
    context.beginPath();
    path(shape);
    context.strokeStyle = colour;
    context.stroke();
  }
}

function legendOf(instrument: string, { title, units, display }: Channel): HTMLElement {
  const bar = element('canvas');
  const colours = Uint8ClampedArray.from(paletteOf(display.palette).slice(0, LEVELS).flat());
  contextOf(bar, LEVELS, 1).putImageData(new ImageData(colours, LEVELS), 0, 0);
  return element('span', {}, `${instrument.toUpperCase()}, ${title}: ${display.min}`, bar, `${display.max} ${units}`);
}

/** The world, with each instrument's quick-look channel painted in as its granules are stored. */
export class MapView {
  private readonly fleet: readonly Spacecraft[];
  private readonly context = contextOf(byId('swaths'), WIDTH, HEIGHT);
  private readonly image = new ImageData(WIDTH, HEIGHT);
  private readonly waiting: Stretch[] = [];
  private readonly explained = new Set<string>();
  private readonly work = throttled(250, async () => {
    for (const stretch of this.waiting.splice(0)) {
      await this.paint(stretch).catch(() => this.queue(stretch));
    }
  });

  constructor(fleet: readonly Spacecraft[]) {
    this.fleet = fleet;
    void drawCoasts();
  }

  show({ spacecraft, instrument, from, to }: Extent): void {
    this.queue({ spacecraft, instrument, fromMs: Date.parse(from), toMs: Date.parse(to) });
  }

  private queue(stretch: Stretch): void {
    const nearMs = 60_000;
    const joined = this.waiting.find(
      (other) =>
        other.spacecraft === stretch.spacecraft &&
        other.instrument === stretch.instrument &&
        stretch.fromMs <= other.toMs + nearMs &&
        stretch.toMs >= other.fromMs - nearMs,
    );
    if (joined)
      [joined.fromMs, joined.toMs] = [Math.min(joined.fromMs, stretch.fromMs), Math.max(joined.toMs, stretch.toMs)];
    else if (this.waiting.push(stretch) > MOST_WAITING) this.waiting.shift();
    this.work();
  }

  private async paint({ spacecraft, instrument, fromMs, toMs }: Stretch): Promise<void> {
    const craft = this.fleet.find(({ id }) => id === spacecraft);
    const sensor = craft?.instruments.find(({ id }) => id === instrument);
    const channel = sensor?.channels.find(({ name }) => name === sensor.quickLook);
    if (!craft || !sensor || !channel) return;
    const stride = Math.ceil(sensor.samples / SAMPLES_ACROSS);
    const rowMs = stride * sensor.scanMs;
    const { min, max } = channel.display;
    const palette = paletteOf(channel.display.palette);
    for (let startMs = fromMs; startMs <= toMs; startMs += SCANS_AT_ONCE * rowMs) {
      // Rows on either side join this stretch to what is already painted.
      const [from, to] = [startMs - 2 * rowMs, Math.min(toMs, startMs + SCANS_AT_ONCE * rowMs) + 2 * rowMs].map((ms) =>
        new Date(ms).toISOString(),
      );
      const swath = await get<Swath>(
        `swaths/${spacecraft}/${instrument}.json?channels=${channel.name}&stride=${stride}&from=${from}&to=${to}`,
      );
      paintSwath(
        this.image,
        swath,
        swath.channels[channel.name].values,
        2.5 * rowMs,
        (value) => palette[levelOf(value, min, max)],
      );
      this.context.putImageData(this.image, 0, 0);
    }
    byId('map-time').textContent = `${craft.title}, ${utc(new Date(toMs).toISOString())} UTC`;
    if (!this.explained.has(instrument)) byId('legends').append(legendOf(instrument, channel));
    this.explained.add(instrument);
  }
}
