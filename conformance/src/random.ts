/** 2^32 divided by the golden ratio. It is odd, so the state takes every 32-bit value in turn. */
const STATE_STEP = 0x9e3779b9;

/**
 * Seeded choices. Mutating an input takes dozens of them, each depending on the last, and
 * fast-check's `chain` is too slow for that.
 */
export class Random {
  /** The same starting state, or seed, gives the same choices. */
  constructor(private state: number) {}

  /** A whole number from 0 up to, but not including, `bound`. */
  below(bound: number): number {
    this.state = (this.state + STATE_STEP) | 0;
    const fraction = scramble(this.state) / 2 ** 32;
    return Math.floor(fraction * bound);
  }

  /** True once in `chances` calls, on average. */
  oneIn(chances: number): boolean {
    return this.below(chances) === 0;
  }

  /** One of the items, of which there must be some. */
  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)] as T;
  }
}

/** The finalizer of MurmurHash3, whose constants these are. It gives an unsigned 32-bit number. */
function scramble(state: number): number {
  let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}
