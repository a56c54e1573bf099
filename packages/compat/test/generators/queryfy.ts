import fc from 'fast-check';
import { backslashed, comparisons, nullTests, OWN, SYMBOLS, texts } from './conditions.js';
import { formulas, inParam } from './formulas.js';

export const queryfy = inParam(
  'filter',
  formulas(
    fc.oneof(
      comparisons(OWN).map(({ field, op, value, sql }) => ({
        text: field + SYMBOLS[op] + backslashed(value),
        sql,
      })),
      nullTests(OWN).map(({ field, not, sql }) => ({
        text: `${field} is ${not ? 'not ' : ''}nil`,
        sql,
      })),
      texts(OWN).map(({ field, pattern, sql }) => ({ text: `${field}=~"${pattern}"`, sql })),
      texts(OWN).map(({ field, pattern, sql }) => ({
        text: `${field} NOT LIKE "${pattern}"`,
        sql: `NOT (${sql})`,
      })),
    ),
    { and: '&&', or: '||', leftToRight: true },
  ),
);
