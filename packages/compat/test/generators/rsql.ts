import fc from 'fast-check';
import { ALL, comparisons, lists, pick, TO_MANY, texts } from './conditions.js';
import type { Text } from './formulas.js';
import { formulas, inParam } from './formulas.js';
import { somePet, twoValued } from './two-valued.js';

const rsqlValue = (value) => (String(value).includes("'") ? `"${value}"` : String(value));
const rsqlLeaf = (field: string, operator: string, args: string, positive: string): Text => {
  const holds = TO_MANY.includes(field) ? somePet(positive) : twoValued(positive);
  return {
    text: field + operator + args,
    sql: operator === '!=' || operator === '=out=' ? `NOT ${holds}` : holds,
  };
};

export const rsql = inParam(
  'filter',
  formulas(
    fc.oneof(
      comparisons(ALL, true).map(({ field, op, value, sql }) =>
        rsqlLeaf(
          field,
          { eq: '==', ne: '!=' }[op] ?? `=${op}=`,
          rsqlValue(value),
          sql.replace('<>', '='),
        ),
      ),
      fc
        .tuple(lists(ALL, { wholeDays: true }), pick('=in=', '=out='))
        .map(([{ field, values, sql }, operator]) =>
          rsqlLeaf(field, operator, `(${values.map(rsqlValue)})`, sql),
        ),
      fc
        .tuple(texts(ALL, ['an', 'b', 'e']), pick('==', '!='))
        .map(([{ field, pattern, sql }, operator]) =>
          rsqlLeaf(field, operator, pattern.replaceAll('%', '*'), sql),
        ),
    ),
    { and: ';', or: ',' },
  ),
);
