export type Contender = (round: number) => unknown;

export function median(values: readonly number[]): number {
  return [...values].sort((a, b) => a - b)[values.length >> 1] as number;
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}

const MIN_ROUNDS = 7;

/**
 * The median milliseconds of each contender. They take turns, in rotating order, and each round has its own
 * input, so that neither a cache nor a busy moment favours one. The first fifth of the rounds only warms up.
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
  return times.map((all) => median(all.slice(Math.floor(all.length / 5))));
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

export function formatTime(millis: number): string {
  return millis < 0.1
    ? `${(millis * 1000).toPrecision(3)} µs`
    : `${Number(millis.toPrecision(3))} ms`;
}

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
  return ((round + 1) * 2_654_435_761) % size;
}
