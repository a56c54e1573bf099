import { expect, test } from 'vitest';
import { readCallerQuery } from './outline.js';

function summaryOf(text: string, dialect = 'postgres') {
  const { isCut, isCompound, isGrouped, tables, clauses } = readCallerQuery(text, dialect);
  const flags = Object.entries({ isCut, isCompound, isGrouped, locks: clauses.lock.length > 0 });
  return [
    ...tables.map(({ alias }) => alias?.text),
    ...flags.filter(([, holds]) => holds).map(([name]) => name),
  ].join(' ');
}

test.each([
  ['postgres', "select * from t where a = 'x'' limit 1' and b = E'\\' union '", 't'],
  ['postgres', 'select * from t where a = $q$ limit $$ 1 $q$ /* a /* b */ limit 1 */', 't'],
  ['postgres', "select * from t where a = 'ends with \\' limit 1", 't isCut'],
  ['postgres', 'select a is distinct from b as "from", t.limit from only s.t', 't'],
  [
    'postgres',
    'select array[1, 2] from t x, lateral f(x.a, 1) y left outer join z using (a, b)',
    'x y z',
  ],
  ['postgres', 'select DISTINCT\nON(a) * from t', 't isCut'],
  [
    'postgres',
    'select * from t order by a fetch first 2 rows only for no key update',
    't isCut locks',
  ],
  [
    'postgres',
    'select percentile_disc(0.5) within group (order by a), sum(b) over (order by c) from t',
    't',
  ],
  [
    'postgres',
    'with c as (select 1 limit 1) (select * from c) union all (select * from d)',
    'c isCompound',
  ],
  [
    'postgres',
    '((select * from (a join b on a.x = b.x) join c on true group by 1));',
    'a b c isGrouped',
  ],
  ['mysql', 'select * from t where a = \'it\\\'s limit 1\' and b = "\\" union" # limit 1', 't'],
  [
    'mysql',
    'select * from t use index for order by (i) straight_join u force index for join (j) on 1--1 limit 1',
    't u isCut',
  ],
  ['mysql', 'select * from t partition (p) x lock in share mode', 'x locks'],
  ['sqlite', 'select offset, window from [a limit] as `b``c` where offset > 1', 'b`c'],
  ['sqlite', 'select * from t limit -1 offset ?', 't isCut'],
])('on %s, %s', (dialect, text, summary) => {
  expect(summaryOf(text, dialect)).toBe(summary);
});

test.each([
  ["select 'a", 'a quote that is not closed'],
  ['select (1', 'a bracket that is not closed'],
  ['select 1)', 'did not open'],
  ['select 1 /* a', 'a comment that is not closed'],
  ['select * from t /*!50000 limit 1 */', 'MySQL runs as SQL'],
])('%s is refused', (text, problem) => {
  expect(() => readCallerQuery(text, 'mysql')).toThrow(problem);
});
