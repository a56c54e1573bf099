import { parseFilter } from '@filterspec/core';
import { fragmentsFor, identifier, planFor, postgres, render } from '@filterspec/sql';
import { allParsingInstructions, MongoQueryParser } from '@ucast/mongo';
import { allInterpreters, createSqlInterpreter, pg } from '@ucast/sql';
import { formatTime, overAll, printTable, race } from './measure.js';
import { defineOrders } from './resources.js';

const orders = defineOrders();
const target = { dialect: postgres, zone: 'UTC' };
const table = identifier('orders');

/** Parses, validates and lowers a filter to PostgreSQL's text and parameters. */
export function toSql(filter: string): [string, string[]] {
  const params: string[] = [];
  const { where } = fragmentsFor(target, planFor(target, orders, { filter }), table, false);
  return [
    render(where, postgres, {
      identifier: (name) => `"${name}"`,
      bind: (value) => `$${params.push(value)}`,
    }),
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
    return JSON.parse(
      JSON.stringify({
        text,
        json: JSON.stringify(parseFilter(text)),
        mongo: JSON.stringify(mongo),
      }),
    );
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
