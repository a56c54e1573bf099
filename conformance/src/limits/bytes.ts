// Requests of exactly `inputBytes`, each spending them on one thing.
import { DEFAULT_LIMITS } from '@filterspec/core';
import { type Edge, listOf, type Params, ZONE } from './edge.js';

/** Repeats `unit` as often as fits, and makes up the rest with spaces at the end. */
function fill(bytes: number, before: string, unit: string, after: string): string {
  const room = bytes - Buffer.byteLength(before + after);
  const width = Buffer.byteLength(unit);
  return before + unit.repeat(Math.floor(room / width)) + after + ' '.repeat(room % width);
}

function edge(name: string, build: (bytes: number) => string | Params): Edge {
  return { name: `bytes: ${name}`, size: DEFAULT_LIMITS.inputBytes, build };
}

function filled(before: string, unit: string, after: string): Edge {
  return edge(`${before}${unit}…${after}`, (bytes) => fill(bytes, before, unit, after));
}

const TEXT_OPERATORS = ['contains', 'startswith', 'endswith', 'like'].flatMap((op) => [
  op,
  `i${op}`,
]);
/** The characters that take the most room in SQL once they are escaped or their case is folded. */
const GROWING = '$?[*Ⱥk😀';

/** The edges of `inputBytes`. */
export const BYTE_EDGES: readonly Edge[] = [
  ...['eq', 'lt', 'ieq', ...TEXT_OPERATORS].map((op) => filled(`not notes ${op} '`, GROWING, "'")),
  filled("notes not icontains '", 'a', "'"),
  ...['like', 'ilike'].flatMap((op) => [
    filled(`notes ${op} '`, '\\%', "'"),
    edge(`${op} with 1,000 wildcards`, (bytes) =>
      fill(bytes, `notes not ${op} '${'%é_'.repeat(500)}`, 'a', "'"),
    ),
  ]),
  ...['meta.a', 'uid', 'status', 'labels.name'].map((field) =>
    filled(`${field} icontains '`, 'é', "'"),
  ),
  filled("title ge '", 'a', "'"),
  filled("tags has '", '"', "'"),
  filled("meta has key '", '"', "'"),
  filled("meta['", 'é', "'] is missing"),
  filled('meta not contains {"a": "', 'é', '"}'),
  filled('meta contained by {"', 'k', '": 1}'),
  filled('pages gt ', '0', '1'),
  filled('price gt 1.', '0', ''),
  filled('score gt 0.', '3', ''),
  filled('pages gt 1', ' ', ''),
  filled('{"op": "ne", "field": "title", "value": "', '\\u00e9', '"}'),
  edge('shifts in a zone', (bytes) => {
    const instants = listOf(4000, (i) => `now-${i} days${'+1 day-1 day'.repeat(3)}+1 day`);
    return { filter: fill(bytes - ZONE.length, `addedAt not in (${instants})`, ' ', ''), tz: ZONE };
  }),
  edge('one keyword', (bytes) => ({ q: fill(bytes, '', 'é', '') })),
  edge('one keyword, repeated', (bytes) => ({ q: fill(bytes, '', 'a ', '') })),
  edge('10,000 long strings', (bytes) =>
    fill(
      bytes,
      `title not in (${listOf(10_000, (i) => `'${String(i).padEnd(23, '$')}'`)})`,
      ' ',
      '',
    ),
  ),
  edge('500 long caseless patterns', (bytes) => {
    const conditions = listOf(
      500,
      (i) => `notes not icontains '${String(i).padEnd(250, 'жσéǆk')}'`,
    );
    return fill(bytes, conditions.replaceAll(',', ' and '), ' ', '');
  }),
];
