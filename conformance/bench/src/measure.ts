/** One side of a comparison. It may be asynchronous, and should vary its input with the round. */
export type Contender = (round: number) => unknown;

/** The middle value, or the higher of the middle two. */
export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.floor(sorted.length / 2)] as number;
}

/** A round that no race reaches, so that checking the answers warms no cache for one. */
export const CHECKED_ROUND = 1_000_001;

const MIN_ROUNDS = 7;
/** Knuth's multiplier for hashing: a prime near 2^32 divided by the golden ratio. */
const SCATTER = 2_654_435_761;

/** The first fifth of the rounds only warms up. */
function medianWhenWarm(times: readonly number[]): number {
  const warmUp = Math.floor(times.length / 5);
  return median(times.slice(warmUp));
}

/**
 * The median milliseconds of each contender. They take turns, in rotating order, and each round has
 * its own input, so that neither a cache nor a busy moment favours one.
 */
export async function race(contenders: readonly Contender[], seconds: number): Promise<number[]> {
  const times = contenders.map((): number[] => []);
  const end = performance.now() + seconds * 1000;
  for (let round = 0; round < MIN_ROUNDS || performance.now() < end; round++) {
    for (let turn = 0; turn < contenders.length; turn++) {
      const index = (round + turn) % contenders.length;
      const start = performance.now();
      await contenders[index]?.(round);
      times[index]?.push(performance.now() - start);
    }
  }
  return times.map(medianWhenWarm);
}

/** A copy whose strings are flat, as a request's are. V8 scans a concatenated string slower. */
export function withFlatStrings<T>(value: T): T {
  return JSON.parse(JSON.stringify(value));
}

/** A contender that goes through all the inputs in each round, for work too short to time alone. */
export function overAll<T>(inputs: readonly T[], work: (input: T) => unknown): Contender {
  return () => {
    for (const input of inputs) {
      if (work(input) === undefined) {
        throw new Error('A contender gave nothing.');
      }
    }
  };
}

/** A scattered whole number from 0 to `size - 1` for each round. */
export function pick(round: number, size: number): number {
  return ((round + 1) * SCATTER) % size;
}
