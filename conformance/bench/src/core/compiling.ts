import { parseFilter } from '@filterspec/core';
import { fragmentsFor, identifier, planFor, postgres, render } from '@filterspec/sql';
import { allParsingInstructions, MongoQueryParser } from '@ucast/mongo';
import { allInterpreters, createSqlInterpreter, pg } from '@ucast/sql';
import { overAll, race, withFlatStrings } from '../measure.js';
import { formatTime, printPlace, printTable } from '../report.js';
import { defineOrders } from '../tuned/resources.js';

const SECONDS = 4;

const orders = defineOrders();
const target = { dialect: postgres, zone: 'UTC' };
const table = identifier('orders');

/** Parses, validates and lowers a filter to PostgreSQL's text and parameters. */
export function toSql(filter: string): [string, string[]] {
  const params: string[] = [];
  const { where } = fragmentsFor(target, planFor(target, orders, { filter }), table, false);
  const text = render(where, postgres, {
    identifier: (name) => `"${name}"`,
    bind: (value) => {
      params.push(value);
      return `$${params.length}`;
    },
  });
  return [text, params];
}

/** The same five conditions as text, in the JSON form, and as a MongoDB query for ucast. */
function inEachForm(n: number): { text: string; json: string; mongo: string } {
  const text = `status eq 'item${n}' and quantity gt ${n} and total le ${n}.5 and customerId in (${n}, 7, 9) and reference ne 'r${n}'`;
  const mongo = {
    status: `item${n}`,
    quantity: { $gt: n },
    total: { $lte: n + 0.5 },
    customerId: { $in: [n, 7, 9] },
    reference: { $ne: `r${n}` },
  };
  const json = JSON.stringify(parseFilter(text));
  return withFlatStrings({ text, json, mongo: JSON.stringify(mongo) });
}

/** Times the way from a filter to SQL, beside ucast. */
export async function benchCompiling(): Promise<void> {
  const parser = new MongoQueryParser(allParsingInstructions);
  const interpret = createSqlInterpreter(allInterpreters);
  const inputs = Array.from({ length: 200 }, (_, n) => inEachForm(n));
  const [ucast = 0, fromJson = 0, fromText = 0] = await race(
    [
      overAll(inputs, ({ mongo }) => interpret(parser.parse(JSON.parse(mongo)), pg)),
      overAll(inputs, ({ json }) => toSql(json)),
      overAll(inputs, ({ text }) => toSql(text)),
    ],
    SECONDS,
  );
  const rowOf = (form: string, time: number): string[] => [
    form,
    formatTime(time / inputs.length),
    (time / ucast).toFixed(2),
  ];
  const rows = [rowOf('The JSON form', fromJson), rowOf('Text', fromText)];
  printPlace('docs/performance.md: From a filter to SQL');
  printTable(['From', 'filterspec', '÷ `@ucast/mongo` with `@ucast/sql`'], rows);
}
