// Requests with the largest pattern, SQL/JSON path, search or relative time in one value.
import { DEFAULT_LIMITS } from '@filterspec/core';
import { type Edge, times } from './edge.js';

/** The field that each operator is tried on. */
const FIELDS = {
  matches: 'title',
  like: 'notes',
  ilike: 'notes',
  search: 'notes',
  pathexists: 'meta',
  pathmatches: 'meta',
};

// The fixed limits of spec/requests.md.
const MAX_LENGTH = 1000;
const MAX_WILDCARDS = 1000;
const MAX_CHARACTERS = 255;
const MAX_NESTING = 64;

function edge(
  op: keyof typeof FIELDS,
  name: string,
  size: number,
  pattern: (size: number) => string,
): Edge {
  return { name: `${op}: ${name}`, size, build: (n) => `not ${FIELDS[op]} ${op} '${pattern(n)}'` };
}

const CATEGORIES = ['L', 'Lu', 'Ll', 'Lo', 'M', 'N', 'P', 'S', 'C', 'Cn'];

/** The edges of the fixed limits on one value. */
export const PATTERN_EDGES: readonly Edge[] = [
  edge('matches', 'characters', MAX_CHARACTERS, (n) => 'é'.repeat(n)),
  edge('matches', 'a count', MAX_CHARACTERS, (n) => `.{2,${n}}`),
  edge('matches', 'counts within counts', 5, (n) => `((a{0,${n}}b?){0,6}c?){0,6}`),
  edge('matches', 'optional characters', MAX_CHARACTERS, (n) => 'a?'.repeat(n)),
  edge('matches', 'runs', MAX_CHARACTERS, (n) => '.*'.repeat(n)),
  edge('matches', 'a count after a run', MAX_CHARACTERS - 2, (n) => `.*a.{${n}}`),
  edge('matches', 'a repeated run', MAX_CHARACTERS, (n) => `(.*){${n}}`),
  edge('matches', 'choices', MAX_CHARACTERS, (n) =>
    times(n, (i) => String.fromCodePoint(0xc0 + i)).join('|'),
  ),
  edge('matches', 'a repeated category', MAX_CHARACTERS, (n) => `\\p{L}{2,${n}}`),
  edge('matches', 'an optional category', MAX_CHARACTERS, (n) => `(\\p{L}?){${n}}`),
  edge('matches', 'many categories', MAX_LENGTH, (n) =>
    times(145, (i) => `\\p{${CATEGORIES[i % CATEGORIES.length]}}?`)
      .join('')
      .padEnd(n, 'a'),
  ),
  edge(
    'matches',
    'one long class',
    MAX_LENGTH,
    (n) => `[${times(n - 3, (i) => String.fromCodePoint(0x80 + 2 * i)).join('')}]+`,
  ),
  edge('matches', 'groups', MAX_NESTING, (n) => `${'('.repeat(n)}a${')'.repeat(n)}`),
  edge('matches', 'runs within runs', MAX_NESTING, (n) => `${'('.repeat(n)}a${')*'.repeat(n)}`),
  edge(
    'matches',
    'repeats within repeats',
    MAX_NESTING,
    (n) => `${'('.repeat(n)}a${')+'.repeat(n)}`,
  ),
  edge(
    'matches',
    'choices within runs',
    MAX_NESTING,
    (n) => `${'(a|'.repeat(n)}b${')*'.repeat(n)}`,
  ),
  {
    name: 'matches: the most patterns',
    size: DEFAULT_LIMITS.terms,
    build: (n) => times(n, (i) => `title matches '\\p{L}{${i + 1},250}'`).join(' or '),
  },
  ...(['like', 'ilike'] as const).flatMap((op) =>
    ['%é', '_', '%'].map((unit) => edge(op, unit, MAX_WILDCARDS, (n) => unit.repeat(n))),
  ),
  {
    name: 'shifts',
    size: 8,
    build: (n) => ({ filter: `soldAt lt now${' + 1 month'.repeat(n)}`, tz: 'Europe/Oslo' }),
  },
  edge('pathexists', 'steps', MAX_LENGTH, (n) => `$${'.a'.repeat(499)}`.padEnd(n, 'a')),
  edge('pathexists', 'a descent', MAX_LENGTH, (n) => `$.**${'[*]'.repeat(331)}.a`.padEnd(n, 'a')),
  edge('pathexists', 'ranges', MAX_LENGTH, (n) => `$${'[0 to last]'.repeat(90)}.z`.padEnd(n, 'z')),
  edge('pathexists', 'filters', MAX_NESTING, (n) => `$${'?(@'.repeat(n)}${' > 0)'.repeat(n)}`),
  edge('pathmatches', 'groups', MAX_NESTING, (n) => `${'!('.repeat(n)}$.a > 0${')'.repeat(n)}`),
  edge('search', 'words', MAX_LENGTH, (n) => 'a or b '.repeat(n).slice(0, n)),
  edge('search', 'one phrase', MAX_LENGTH, (n) => `"${'a '.repeat(n)}`.slice(0, n)),
  edge('search', 'negations', 24, (n) => `${'-'.repeat(n)}a`),
];
