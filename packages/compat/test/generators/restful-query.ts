import fc from 'fast-check';
import type { Value } from './conditions.js';
import { ALL, COLUMNS, comparisons, lists, nullTests, pick, texts } from './conditions.js';
import type { Sample } from './formulas.js';
import { joinSql } from './formulas.js';

const special = (value: Value | null) =>
  typeof value === 'boolean' || value === null ? `:${value}` : String(value);

export const restfulQuery: fc.Arbitrary<Sample> = fc
  .tuple(
    fc.uniqueArray(
      fc.oneof(
        comparisons(ALL).map(({ field, op, value, sql }) => {
          const operator = { ne: 'neq', le: 'lteq', ge: 'gteq' }[op] ?? op;
          return { key: `query[${field}][${operator}]`, value: special(value), sql };
        }),
        nullTests(ALL).map(({ field, not, sql }) => ({
          key: `query[${field}][${not ? 'not' : 'is'}]`,
          value: ':nil',
          sql,
        })),
        texts(ALL).map(({ field, part }) => ({
          key: `query[${field}][like]`,
          value: part,
          sql: `${COLUMNS[field].sql} LIKE '%${part.toLowerCase()}%'`,
        })),
        pick({ key: 'query[active][is not]', value: ':true', sql: 'people.active IS NOT TRUE' }),
        fc
          .tuple(lists(ALL, { nulls: true }), fc.boolean())
          .map(([{ field, values, sql }, not]) => ({
            key: `query[${field}][${not ? 'notin' : 'in'}]`,
            value: values.map(special).join(','),
            sql: not ? `NOT (${sql})` : sql,
          })),
      ),
      { selector: ({ key }) => key, maxLength: 3 },
    ),
    pick('and', 'or'),
  )
  .map(([parts, join]) => ({
    params: [
      ...parts.map(({ key, value }): [string, string] => [key, value]),
      ['query[join]', join],
    ],
    sql: joinSql(parts, join),
  }));
