import type { Frame } from './api.ts';
import { byId, element, throttled } from './dom.ts';

const ROWS = 48;
const WORDS = 24;
/** The view stays with one contact until that has been silent this long. */
const LOYALTY_MS = 2000;

function rowOf({ index, words, flags, syncErrors }: Frame): HTMLElement {
  const digits = Math.max(...words).toString(16).length;
  const text = words.slice(0, WORDS).map((word) => word.toString(16).padStart(digits, '0'));
  const className = flags.length > 0 || syncErrors > 0 ? 'warn' : '';
  const title = [`${syncErrors} sync errors`, ...flags].join(', ');
  return element('li', { className, title }, element('span', {}, `${String(index).padStart(6)}  `), text.join(' '));
}

/** The first words of each minor frame as it arrives, newest at the top. */
export class FramesView {
  private frames: Frame[] = [];
  private lastMs = 0;
  private readonly render = throttled(100, () => {
    const [{ contact, downlink }] = this.frames;
    byId('frames-source').textContent = `contact ${contact}, ${downlink}, in hexadecimal`;
    byId('frames').replaceChildren(...this.frames.map(rowOf));
  });

  show(frame: Frame): void {
    if (frame.contact !== this.frames[0]?.contact) {
      if (Date.now() - this.lastMs < LOYALTY_MS) return;
      this.frames = [];
    }
    this.lastMs = Date.now();
    if (this.frames.unshift(frame) > ROWS) this.frames.pop();
    this.render();
  }
}
