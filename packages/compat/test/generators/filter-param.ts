import fc from 'fast-check';
import {
  backslashed,
  COLUMNS,
  comparisons,
  nullTests,
  pick,
  SHORT,
  TO_MANY,
  TO_ONE,
  texts,
} from './conditions.js';
import type { Text } from './formulas.js';
import { formulas, inParam, WORDS } from './formulas.js';

function filterParamLeaves(fields: string[]): fc.Arbitrary<Text> {
  const leaf = fc.oneof(
    comparisons(fields).map(({ field, op, value, sql }) => ({
      text: `${field} ${op} ${backslashed(value)}`,
      sql,
    })),
    nullTests(fields).map(({ field, not, sql }) => ({
      text: `${field} ${not ? 'ne' : 'eq'} (null)`,
      sql,
    })),
    texts(fields).map(({ field, op, part, sql }) => ({
      text: `${field} ${SHORT[op]} "${part}"`,
      sql,
    })),
    pick(...fields).map((field) => {
      const { sql } = COLUMNS[field];
      return {
        text: `${field} pr`,
        sql: `(${sql} IS NOT NULL${field === 'name' ? ` AND TRIM(${sql}) <> ''` : ''})`,
      };
    }),
  );
  return fc.oneof(
    leaf,
    leaf.map(({ text, sql }) => ({ text: `not ${text}`, sql: `NOT (${sql})` })),
  );
}

/**
 * Conditions on a child and on its parent meet only at the top: an `or` of both under an `and` is
 * refused.
 */
export const filterParam = inParam(
  'filter',
  fc.oneof(
    formulas(filterParamLeaves(TO_ONE), WORDS),
    formulas(filterParamLeaves(TO_MANY), WORDS),
    fc
      .tuple(
        formulas(filterParamLeaves(TO_ONE), WORDS),
        pick('and', 'or'),
        formulas(filterParamLeaves(TO_MANY), WORDS),
      )
      .map(([a, op, b]) => ({
        text: `(${a.text}) ${op} not (${b.text})`,
        sql: `(${a.sql}) ${op} NOT (${b.sql})`,
      })),
  ),
);
