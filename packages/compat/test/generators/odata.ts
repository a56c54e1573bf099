import fc from 'fast-check';
import {
  comparisons,
  lists,
  literal,
  nullTests,
  pick,
  TO_MANY,
  TO_ONE,
  texts,
} from './conditions.js';
import type { Text } from './formulas.js';
import { formulas, inParam, WORDS } from './formulas.js';
import { somePet, twoValued } from './two-valued.js';

function odataLeaves(fields: string[], nameOf: (field: string) => string): fc.Arbitrary<Text> {
  const typed = (field, value) => (field === 'born' || field === 'seen' ? value : literal(value));
  return fc.oneof(
    comparisons(fields, true).map(({ field, op, value, sql }) => ({
      text: `${nameOf(field)} ${op} ${typed(field, value)}`,
      sql: twoValued(sql, op),
    })),
    nullTests(fields).map(({ field, not, sql }) => ({
      text: `null ${not ? 'ne' : 'eq'} ${nameOf(field)}`,
      sql,
    })),
    lists(fields, { empty: true, wholeDays: true }).map(({ field, values, sql }) => ({
      text: `${nameOf(field)} in (${values.map((value) => typed(field, value))})`,
      sql: twoValued(sql),
    })),
    fc
      .tuple(
        texts(fields, ['an', 'b', 'e']),
        pick(
          ['', ''],
          [' eq true', ' IS TRUE'],
          [' eq false', ' IS FALSE'],
          [' ne false', ' IS NOT FALSE'],
        ),
      )
      .map(([{ field, op, part, sql }, [suffix, is]]) => ({
        text: `${op}(${nameOf(field)},'${part}')${suffix}`,
        sql: `((${sql})${is})`,
      })),
  );
}

export const odata = inParam(
  '$filter',
  formulas(
    fc.oneof(
      { weight: 3, arbitrary: odataLeaves(TO_ONE, (field) => field.replace('.', '/')) },
      pick({ text: 'active', sql: 'people.active' }),
      fc
        .tuple(
          pick('any', 'all'),
          formulas(
            odataLeaves(TO_MANY, (field) => field.replace('pets.', 'p/')),
            WORDS,
          ),
        )
        .map(([op, { text, sql }]) => ({
          text: `pets/${op}(p:${text})`,
          sql: op === 'any' ? somePet(sql) : `NOT ${somePet(`(${sql}) IS NOT TRUE`)}`,
        })),
    ),
    WORDS,
  ),
);
