import { median, overAll, race } from '../measure.js';
import { printPlace, printTable } from '../report.js';
import { toSql } from './compiling.js';

interface Input {
  readonly name: string;
  /** The smaller of the two sizes. The larger is ten times that. */
  readonly size: number;
  /** Writes a filter with a part for each number. */
  readonly write: (numbers: readonly number[]) => string;
}

const SECONDS = 2;
const FILTERS_PER_SIZE = 4;

const INPUTS: readonly Input[] = [
  {
    name: '50 to 500 conditions',
    size: 50,
    write: (numbers) => numbers.map((n) => `quantity eq ${n}`).join(' or '),
  },
  {
    name: '1,000 to 10,000 numbers',
    size: 1000,
    write: (numbers) => `id in (${numbers.join(', ')})`,
  },
  {
    name: '1,000 to 10,000 strings',
    size: 1000,
    write: (numbers) => `note in (${numbers.map((n) => `'n${n}'`).join(', ')})`,
  },
];

/** Every number has six digits, so that ten times the parts is ten times the text. */
function filtersOf({ write }: Input, size: number): string[] {
  return Array.from({ length: FILTERS_PER_SIZE }, (_, index) => {
    const first = 100_000 + index * 10_000;
    return write(Array.from({ length: size }, (_, i) => first + i));
  });
}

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

/** Shows whether time and memory grow in step with the input. */
export async function benchGrowth(): Promise<void> {
  const rows: string[][] = [];
  for (const input of INPUTS) {
    const small = filtersOf(input, input.size);
    const large = filtersOf(input, input.size * 10);
    const [smallTime = 0, largeTime = 0] = await race(
      [overAll(small, toSql), overAll(large, toSql)],
      SECONDS,
    );
    const largeBytes = allocatedBy(() => toSql(large[0] as string));
    const smallBytes = allocatedBy(() => toSql(small[0] as string));
    rows.push([
      input.name,
      (largeTime / smallTime).toFixed(1),
      (largeBytes / smallBytes).toFixed(1),
    ]);
  }
  printPlace('docs/performance.md: Ten times the input');
  printTable(['Input', 'Time grows by', 'Allocation grows by'], rows);
}
