import fc from 'fast-check';
import {
  COLUMNS,
  columns,
  comparisons,
  lists,
  nullTests,
  pick,
  sqlValue,
  TO_MANY,
  TO_ONE,
  texts,
} from './conditions.js';
import type { Sample } from './formulas.js';
import { formulas, joinSql } from './formulas.js';

export const filterparams: fc.Arbitrary<Sample> = pick(TO_ONE, TO_MANY)
  .chain((fields) =>
    fc.tuple(
      fc.array(
        fc.oneof(
          comparisons(fields),
          nullTests(fields).map(({ field, not, sql }) => ({
            field,
            op: 'is',
            value: not ? 'not null' : 'null',
            sql,
          })),
          texts(fields).map(({ field, pattern, sql }) => ({
            field,
            op: 'like',
            value: pattern,
            sql,
          })),
          lists(fields, { empty: true }).map(({ field, values, sql }) => ({
            field,
            op: 'in',
            value: values.join(),
            sql,
          })),
          columns(fields.filter((field) => field !== 'active')).map(
            ({ field, value, list: [low = value] }) => ({
              field,
              op: 'between',
              value: `${low},${value}`,
              sql: `${COLUMNS[field].sql} BETWEEN ${sqlValue(field, low)} AND ${sqlValue(field, value)}`,
            }),
          ),
        ),
        { minLength: 3, maxLength: 3 },
      ),
      fc.option(
        formulas(
          pick(0, 1, 2).map((i) => ({ text: `p${i}`, sql: `{${i}}` })),
          { and: '&', or: ' | ', not: '!' },
        ),
      ),
    ),
  )
  .map(([parts, binding]) => ({
    params: [
      ...parts.map(({ field, op, value }, i): [string, string] => [
        `filter[param][${field}][${op}][p${i}]`,
        `${value}`,
      ]),
      ['filter[binding]', binding?.text ?? ''],
    ],
    sql: binding?.sql.replace(/\{(\d)\}/g, (_, i) => `(${parts[i].sql})`) ?? joinSql(parts, 'AND'),
  }));
