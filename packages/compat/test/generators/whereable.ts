import fc from 'fast-check';
import {
  COLUMNS,
  columns,
  comparisons,
  lists,
  OWN,
  quoted,
  SYMBOLS,
  sqlValue,
} from './conditions.js';
import { formulas, inParam } from './formulas.js';

export const whereable = inParam(
  'filter',
  formulas(
    fc.oneof(
      comparisons(OWN).map(({ field, op, value, sql }) => ({
        text: `${field}${SYMBOLS[op]}${quoted(value)}`,
        sql,
      })),
      comparisons(OWN).map(({ field, op, value, sql }) => ({
        text: `${field} ${op.replace(/^([lg])e/, '$1te').toUpperCase()} ${value}`,
        sql,
      })),
      lists(OWN).map(({ field, values, sql }) => ({
        text: `${field} in (${values.join(', ')})`,
        sql,
      })),
      columns(['name', 'age', 'born', 'seen']).map(({ field, value, list: [low = value] }) => ({
        text: `${field} between ${low} AND ${value}`,
        sql: `${COLUMNS[field].sql} BETWEEN ${sqlValue(field, low)} AND ${sqlValue(field, value)}`,
      })),
    ),
    { and: ' AND ', or: ' or ' },
  ),
);
