// The largest of what is written inside one value.
import { DEFAULT_LIMITS } from '@filterspec/core';
import { type Edge, times } from './edge.js';

function edge(op: string, name: string, size: number, pattern: (size: number) => string): Edge {
  const field = op === 'matches' ? 'title' : op.startsWith('path') ? 'meta' : 'notes';
  return { name: `${op}: ${name}`, size, build: (n) => `not ${field} ${op} '${pattern(n)}'` };
}

const CATEGORIES = ['L', 'Lu', 'Ll', 'Lo', 'M', 'N', 'P', 'S', 'C', 'Cn'];

export const PATTERN_EDGES: readonly Edge[] = [
  edge('matches', 'characters', 255, (n) => 'é'.repeat(n)),
  edge('matches', 'a count', 255, (n) => `.{2,${n}}`),
  edge('matches', 'counts within counts', 5, (n) => `((a{0,${n}}b?){0,6}c?){0,6}`),
  edge('matches', 'optional characters', 255, (n) => 'a?'.repeat(n)),
  edge('matches', 'runs', 255, (n) => '.*'.repeat(n)),
  edge('matches', 'a count after a run', 253, (n) => `.*a.{${n}}`),
  edge('matches', 'a repeated run', 255, (n) => `(.*){${n}}`),
  edge('matches', 'choices', 255, (n) => times(n, (i) => String.fromCodePoint(0xc0 + i)).join('|')),
  edge('matches', 'a repeated category', 255, (n) => `\\p{L}{2,${n}}`),
  edge('matches', 'an optional category', 255, (n) => `(\\p{L}?){${n}}`),
  edge('matches', 'many categories', 1000, (n) =>
    times(145, (i) => `\\p{${CATEGORIES[i % 10]}}?`)
      .join('')
      .padEnd(n, 'a'),
  ),
  edge(
    'matches',
    'one long class',
    1000,
    (n) => `[${times(n - 3, (i) => String.fromCodePoint(0x80 + 2 * i)).join('')}]+`,
  ),
  edge('matches', 'groups', 64, (n) => `${'('.repeat(n)}a${')'.repeat(n)}`),
  edge('matches', 'runs within runs', 64, (n) => `${'('.repeat(n)}a${')*'.repeat(n)}`),
  edge('matches', 'repeats within repeats', 64, (n) => `${'('.repeat(n)}a${')+'.repeat(n)}`),
  edge('matches', 'choices within runs', 64, (n) => `${'(a|'.repeat(n)}b${')*'.repeat(n)}`),
  {
    name: 'matches: the most patterns',
    size: DEFAULT_LIMITS.terms,
    build: (n) => times(n, (i) => `title matches '\\p{L}{${i + 1},250}'`).join(' or '),
  },
  ...['like', 'ilike'].flatMap((op) =>
    ['%é', '_', '%'].map((unit) => edge(op, unit, 1000, (n) => unit.repeat(n))),
  ),
  {
    name: 'shifts',
    size: 8,
    build: (n) => ({ filter: `soldAt lt now${' + 1 month'.repeat(n)}`, tz: 'Europe/Oslo' }),
  },
  edge('pathexists', 'steps', 1000, (n) => `$${'.a'.repeat(499)}`.padEnd(n, 'a')),
  edge('pathexists', 'a descent', 1000, (n) => `$.**${'[*]'.repeat(331)}.a`.padEnd(n, 'a')),
  edge('pathexists', 'ranges', 1000, (n) => `$${'[0 to last]'.repeat(90)}.z`.padEnd(n, 'z')),
  edge('pathexists', 'filters', 64, (n) => `$${'?(@'.repeat(n)}${' > 0)'.repeat(n)}`),
  edge('pathmatches', 'groups', 64, (n) => `${'!('.repeat(n)}$.a > 0${')'.repeat(n)}`),
  edge('search', 'words', 1000, (n) => 'a or b '.repeat(n).slice(0, n)),
  edge('search', 'one phrase', 1000, (n) => `"${'a '.repeat(n)}`.slice(0, n)),
  edge('search', 'negations', 24, (n) => `${'-'.repeat(n)}a`),
];
