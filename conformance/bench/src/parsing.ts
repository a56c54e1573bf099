import { parseFilter } from '@filterspec/core';
import { parse as parseRsql } from '@rsql/parser';
import { filter as parseOdata } from 'odata-v4-parser';
import { parse as parseScim } from 'scim2-parse-filter';
import { formatTime, overAll, printTable, race } from './measure.js';

const FIELDS = ['status', 'quantity', 'reference', 'total', 'customerId'];
const OPERATORS = ['eq', 'gt', 'ne', 'le', 'ge'];
const RSQL: Readonly<Record<string, string>> = {
  eq: '==',
  ne: '!=',
  gt: '=gt=',
  le: '=le=',
  ge: '=ge=',
};

/** The same filter in each language: comparisons joined by `and`, with an `or` after every fifth. */
function inEachLanguage(
  conditions: number,
  seed: number,
): { ours: string; scim: string; rsql: string } {
  const texts = { ours: '', scim: '', rsql: '' };
  for (let i = 0; i < conditions; i++) {
    const [field, op] = [FIELDS[(i + seed) % 5], OPERATORS[(i + seed) % 5] as string];
    const value = (quote: string): string =>
      field === 'status' || field === 'reference'
        ? `${quote}item${seed + i}${quote}`
        : `${seed * 7 + i}`;
    const word = i === 0 ? '' : i % 5 === 0 ? ' or ' : ' and ';
    texts.ours += `${word}${field} ${op} ${value("'")}`;
    texts.scim += `${word}${field} ${op} ${value('"')}`;
    texts.rsql += `${word && (i % 5 === 0 ? ',' : ';')}${field}${RSQL[op]}${value("'")}`;
  }
  // Read back from bytes, as from a request, since a string built by joining is slower to scan.
  return JSON.parse(JSON.stringify(texts));
}

export async function benchParsing(): Promise<void> {
  const rows: string[][] = [];
  for (const conditions of [1, 5, 50]) {
    const inputs = Array.from({ length: Math.ceil(500 / conditions) }, (_, seed) =>
      inEachLanguage(conditions, seed),
    );
    const [ours = 0, ...peers] = await race(
      [
        overAll(inputs, (input) => parseFilter(input.ours)),
        overAll(inputs, (input) => parseRsql(input.rsql)),
        overAll(inputs, (input) => parseOdata(input.ours)),
        overAll(inputs, (input) => parseScim(input.scim)),
      ],
      3,
    );
    rows.push([
      String(conditions),
      formatTime(ours / inputs.length),
      ...peers.map((peer) => (ours / peer).toFixed(2)),
    ]);
  }
  printTable(
    'Parsing',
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
