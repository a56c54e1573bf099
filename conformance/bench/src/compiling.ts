import { parseFilter } from '@filterspec/core';
import { fragmentsFor, identifier, planFor, postgres, render } from '@filterspec/sql';
import { allParsingInstructions, MongoQueryParser } from '@ucast/mongo';
import { allInterpreters, createSqlInterpreter, pg } from '@ucast/sql';
import { formatTime, median, overAll, printTable, race } from './measure.js';
import { defineOrders } from './resources.js';

const orders = defineOrders();
const target = { dialect: postgres, zone: 'UTC' };
const table = identifier('orders');

/** Parses, validates and lowers a filter to PostgreSQL's text and parameters. */
function toSql(filter: string): [string, string[]] {
  const params: string[] = [];
  const { where } = fragmentsFor(target, planFor(target, orders, { filter }), table, false);
  return [
    render(where, postgres, { identifier: (name) => `"${name}"`, bind: (value) => `$${params.push(value)}` }),
    params,
  ];
}

export async function benchCompiling(): Promise<void> {
  const parser = new MongoQueryParser(allParsingInstructions);
  const interpret = createSqlInterpreter(allInterpreters);
  const inputs = Array.from({ length: 200 }, (_, n) => {
    const text = `status eq 'item${n}' and quantity gt ${n} and total le ${n}.5 and customerId in (${n}, 7, 9) and reference ne 'r${n}'`;
    const mongo = {
      status: `item${n}`,
      quantity: { $gt: n },
      total: { $lte: n + 0.5 },
      customerId: { $in: [n, 7, 9] },
      reference: { $ne: `r${n}` },
    };
    return JSON.parse(JSON.stringify({ text, json: JSON.stringify(parseFilter(text)), mongo: JSON.stringify(mongo) }));
  });
  const [ucast = 0, ...ours] = await race(
    [
      overAll(inputs, ({ mongo }) => interpret(parser.parse(JSON.parse(mongo)), pg)),
      overAll(inputs, ({ json }) => toSql(json)),
      overAll(inputs, ({ text }) => toSql(text)),
    ],
    4,
  );
  const rows = ['The JSON form', 'Text'].map((form, i) => [
    form,
    formatTime((ours[i] as number) / inputs.length),
    ((ours[i] as number) / ucast).toFixed(2),
  ]);
  printTable(
    'Five conditions to SQL and parameters',
    ['From', 'filterspec', '÷ `@ucast/mongo` with `@ucast/sql`'],
    rows,
  );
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

export async function benchGrowth(): Promise<void> {
  const numbered = (count: number, seed: number, write: (n: number) => string): string[] =>
    Array.from({ length: count }, (_, i) => write(seed * 10_000 + 100_000 + i));
  const kinds: [string, number, (count: number, seed: number) => string][] = [
    ['50 to 500 conditions', 50, (count, seed) => numbered(count, seed, (n) => `quantity eq ${n}`).join(' or ')],
    ['1,000 to 10,000 numbers', 1000, (count, seed) => `id in (${numbered(count, seed, String).join(', ')})`],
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
    const [smallTime = 0, largeTime = 0] = await race([overAll(small, toSql), overAll(large, toSql)], 2);
    const memory = allocatedBy(() => toSql(large[0] as string)) / allocatedBy(() => toSql(small[0] as string));
    rows.push([name, (largeTime / smallTime).toFixed(1), memory.toFixed(1)]);
  }
  printTable('Ten times the input, from text to SQL', ['Input', 'Time grows by', 'Allocation grows by'], rows);
}
