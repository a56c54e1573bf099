/** One side of a comparison. It may be asynchronous, and should vary its input with the round. */
export type Contender = (round: number) => unknown;

/** The middle value, or the higher of the middle two. */
export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return sorted[Math.floor(sorted.length / 2)] as number;
}

/** The mean for ratios, in which twice as slow and twice as fast cancel out. */
export function geometricMean(values: readonly number[]): number {
  let sumOfLogs = 0;
  for (const value of values) {
    sumOfLogs += Math.log(value);
  }
  return Math.exp(sumOfLogs / values.length);
}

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

/** To three significant digits, in microseconds or milliseconds. */
export function formatTime(millis: number): string {
  if (millis < 0.1) {
    return `${(millis * 1000).toPrecision(3)} µs`;
  }
  return `${Number(millis.toPrecision(3))} ms`;
}

/** Prints a Markdown table, as docs/performance.md has them. */
export function printTable(
  title: string,
  header: readonly string[],
  rows: readonly (readonly string[])[],
): void {
  const lines = [header, header.map(() => '---'), ...rows].map(
    (cells) => `| ${cells.join(' | ')} |`,
  );
  console.log(`\n### ${title}\n\n${lines.join('\n')}`);
}

/** A scattered whole number from 0 to `size - 1` for each round. */
export function pick(round: number, size: number): number {
  return ((round + 1) * SCATTER) % size;
}
