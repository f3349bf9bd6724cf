/** A small seeded generator (SplitMix32). The same keys always give the same sequence. */
export class Random {
  private state = 0;

  /** Keys are whole numbers of any size, such as a seed and a time, so any stretch of a stream can be made alone. */
  constructor(...keys: readonly number[]) {
    for (const key of keys) {
      this.state = this.next() ^ key;
      this.state = this.next() ^ Math.floor(key / 2 ** 32);
    }
  }

  /** 32 random bits, unsigned. */
  next(): number {
    this.state = (this.state + 0x9e3779b9) | 0;
    let mixed = Math.imul(this.state ^ (this.state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return (mixed ^ (mixed >>> 15)) >>> 0;
  }

  /** From 0 up to, but not including, 1. */
  uniform(): number {
    return this.next() / 2 ** 32;
  }

  /** Mean 0 and deviation 1. It is the sum of four bytes, so its tails end at 3.5. */
  normal(): number {
    const bits = this.next();
    return ((bits & 255) + ((bits >> 8) & 255) + ((bits >> 16) & 255) + (bits >>> 24) - 510) / 147.8;
  }
}
