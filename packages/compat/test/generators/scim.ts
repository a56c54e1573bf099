import fc from 'fast-check';
import { COLUMNS, comparisons, pick, SHORT, TO_MANY, TO_ONE, texts } from './conditions.js';
import type { Text } from './formulas.js';
import { formulas, inParam, WORDS } from './formulas.js';
import { somePet, twoValued } from './two-valued.js';

function scimLeaves(fields: string[], nameOf: (field: string) => string): fc.Arbitrary<Text> {
  return fc.oneof(
    comparisons(fields, true).map(({ field, op, value, sql }) => ({
      text: `${nameOf(field)} ${op.toUpperCase()} ${JSON.stringify(value)}`,
      sql: twoValued(sql, op),
    })),
    texts(fields).map(({ field, op, part, sql }) => ({
      text: `${nameOf(field)} ${SHORT[op]} "${part}"`,
      sql: twoValued(sql),
    })),
    pick(...fields).map((field) => ({
      text: `${nameOf(field)} pr`,
      sql: twoValued(`${COLUMNS[field].sql} ${field === 'name' ? "<> ''" : 'IS NOT NULL'}`),
    })),
  );
}

export const scim = inParam(
  'filter',
  formulas(
    fc.oneof(
      scimLeaves(TO_ONE, (field) => field.toUpperCase()),
      scimLeaves(TO_MANY, (field) => field).map(({ text, sql }) => ({ text, sql: somePet(sql) })),
      formulas(
        scimLeaves(TO_MANY, (field) => field.slice('pets.'.length)),
        WORDS,
      ).map(({ text, sql }) => ({
        text: `pets[${text}]`,
        sql: somePet(sql),
      })),
    ),
    WORDS,
  ),
);
