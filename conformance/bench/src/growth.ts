import { toSql } from './compiling.js';
import { median, overAll, printTable, race } from './measure.js';

/** Bytes allocated, which the heap's growth gives as long as no collection runs meanwhile. */
function allocatedBy(work: () => unknown): number {
  const samples = Array.from({ length: 9 }, () => {
    globalThis.gc?.();
    const before = process.memoryUsage().heapUsed;
    work();
    return process.memoryUsage().heapUsed - before;
  });
  return median(samples);
}

export async function benchGrowth(): Promise<void> {
  const numbered = (count: number, seed: number, write: (n: number) => string): string[] =>
    Array.from({ length: count }, (_, i) => write(seed * 10_000 + 100_000 + i));
  const kinds: [string, number, (count: number, seed: number) => string][] = [
    [
      '50 to 500 conditions',
      50,
      (count, seed) => numbered(count, seed, (n) => `quantity eq ${n}`).join(' or '),
    ],
    [
      '1,000 to 10,000 numbers',
      1000,
      (count, seed) => `id in (${numbered(count, seed, String).join(', ')})`,
    ],
    [
      '1,000 to 10,000 strings',
      1000,
      (count, seed) => `note in (${numbered(count, seed, (n) => `'n${n}'`).join(', ')})`,
    ],
  ];
  const rows: string[][] = [];
  for (const [name, usual, write] of kinds) {
    const [small, large] = [usual, usual * 10].map((count) =>
      Array.from({ length: 4 }, (_, seed) => write(count, seed)),
    ) as [string[], string[]];
    const [smallTime = 0, largeTime = 0] = await race(
      [overAll(small, toSql), overAll(large, toSql)],
      2,
    );
    const memory =
      allocatedBy(() => toSql(large[0] as string)) / allocatedBy(() => toSql(small[0] as string));
    rows.push([name, (largeTime / smallTime).toFixed(1), memory.toFixed(1)]);
  }
  printTable(
    'Ten times the input, from text to SQL',
    ['Input', 'Time grows by', 'Allocation grows by'],
    rows,
  );
}
