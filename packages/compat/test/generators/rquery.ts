import fc from 'fast-check';
import { ALL, comparisons, lists, literal, nullTests, TO_ONE, texts } from './conditions.js';
import type { Sample } from './formulas.js';
import { joinSql } from './formulas.js';

function rqueryEntries(fields: string[]) {
  const operators = { ne: '$ne', lt: '$lt', le: '$lte', gt: '$gt', ge: '$gte' };
  const entry = fc.oneof(
    comparisons(fields).map(({ field, op, value, sql }) => ({
      field,
      json: op === 'eq' ? value : { [operators[op]]: String(value) },
      sql,
    })),
    nullTests(fields).map(({ field, not, sql }) => ({
      field,
      json: not ? { $exists: '1' } : null,
      sql,
    })),
    texts(fields).map(({ field, pattern, sql }) => ({ field, json: { $like: pattern }, sql })),
    fc
      .tuple(lists(fields, { nulls: true, empty: true }), fc.boolean(), fc.boolean())
      .map(([list, not, asText]) => {
        const text = `(${list.values.map((value) => (value === null ? 'NULL' : literal(value)))})`;
        const json = { [not ? '$nin' : '$in']: asText ? text : list.values };
        return { field: list.field, json, sql: not ? `NOT (${list.sql})` : list.sql };
      }),
  );
  return fc.uniqueArray(entry, { selector: ({ field }) => field, maxLength: 3 });
}

export const rquery: fc.Arbitrary<Sample> = fc
  .oneof(
    fc.tuple(rqueryEntries(ALL), rqueryEntries(TO_ONE)),
    fc.tuple(rqueryEntries(TO_ONE), rqueryEntries(ALL)),
  )
  .map(([where, or]) => {
    const json = (entries) =>
      JSON.stringify(Object.fromEntries(entries.map(({ field, json }) => [field, json])));
    return {
      params: [
        ['where', json(where)],
        ['or', json(or)],
      ],
      sql: `(${joinSql(where, 'AND')}) AND (${joinSql(or, 'OR')})`,
    };
  });
