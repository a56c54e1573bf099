import { parseFilter } from '@filterspec/core';
import { parse as parseRsql } from '@rsql/parser';
import { filter as parseOdata } from 'odata-v4-parser';
import { parse as parseScim } from 'scim2-parse-filter';
import { overAll, race, withFlatStrings } from '../measure.js';
import { formatTime, printPlace, printTable } from '../report.js';

const SECONDS = 3;
const CONDITIONS_PER_ROUND = 500;
const CONDITIONS_PER_AND = 5;

const STRING_FIELDS = ['status', 'reference'];
const FIELDS = ['status', 'quantity', 'reference', 'total', 'customerId'];
const OPERATORS = ['eq', 'gt', 'ne', 'le', 'ge'];
const RSQL_OPERATORS: Readonly<Record<string, string>> = {
  eq: '==',
  ne: '!=',
  gt: '=gt=',
  le: '=le=',
  ge: '=ge=',
};

/** How a language writes a filter. */
interface Syntax {
  readonly and: string;
  readonly or: string;
  readonly quote: string;
  compare(field: string, op: string, value: string): string;
}

const OURS: Syntax = {
  and: ' and ',
  or: ' or ',
  quote: "'",
  compare: (field, op, value) => `${field} ${op} ${value}`,
};
const SCIM: Syntax = { ...OURS, quote: '"' };
const RSQL: Syntax = {
  and: ';',
  or: ',',
  quote: "'",
  compare: (field, op, value) => `${field}${RSQL_OPERATORS[op]}${value}`,
};

function writeComparison({ quote, compare }: Syntax, index: number, seed: number): string {
  const kind = (index + seed) % FIELDS.length;
  const field = FIELDS[kind] as string;
  const op = OPERATORS[kind] as string;
  if (STRING_FIELDS.includes(field)) {
    return compare(field, op, `${quote}item${seed + index}${quote}`);
  }
  return compare(field, op, String(seed * 7 + index));
}

/** Comparisons joined by `and`, with an `or` after every fifth. */
function writeFilter(syntax: Syntax, conditions: number, seed: number): string {
  let text = writeComparison(syntax, 0, seed);
  for (let index = 1; index < conditions; index++) {
    text += index % CONDITIONS_PER_AND === 0 ? syntax.or : syntax.and;
    text += writeComparison(syntax, index, seed);
  }
  return text;
}

/** The same filter in each language. Ours is also valid OData. */
function inEachLanguage(
  conditions: number,
  seed: number,
): { ours: string; scim: string; rsql: string } {
  return withFlatStrings({
    ours: writeFilter(OURS, conditions, seed),
    scim: writeFilter(SCIM, conditions, seed),
    rsql: writeFilter(RSQL, conditions, seed),
  });
}

/** Times `parseFilter`, beside the parsers of three other languages. */
export async function benchParsing(): Promise<void> {
  const rows: string[][] = [];
  for (const conditions of [1, 5, 50]) {
    const inputs = Array.from({ length: Math.ceil(CONDITIONS_PER_ROUND / conditions) }, (_, seed) =>
      inEachLanguage(conditions, seed),
    );
    const [ours = 0, ...peers] = await race(
      [
        overAll(inputs, (input) => parseFilter(input.ours)),
        overAll(inputs, (input) => parseRsql(input.rsql)),
        overAll(inputs, (input) => parseOdata(input.ours)),
        overAll(inputs, (input) => parseScim(input.scim)),
      ],
      SECONDS,
    );
    rows.push([
      String(conditions),
      formatTime(ours / inputs.length),
      ...peers.map((peer) => (ours / peer).toFixed(2)),
    ]);
  }
  printPlace('docs/performance.md: Parsing');
  printTable(
    [
      'Conditions',
      'filterspec',
      '÷ `@rsql/parser`',
      '÷ `odata-v4-parser`',
      '÷ `scim2-parse-filter`',
    ],
    rows,
  );
}
