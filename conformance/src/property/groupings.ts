import {
  type Filter,
  type Operand,
  printOperand,
  type Query,
  type Resource,
  type ValueType,
} from '@filterspec/core';
import { isInfinite } from '@filterspec/core/backend';
import fc from 'fast-check';
import { lazyChoice, someOf, sometimes, weighted } from './choices.js';
import { conditionsAt } from './conditions.js';
import { INTEGER } from './places.js';
import type { Slot } from './slots.js';
import { sortsOver } from './sorts.js';

/** A column of a grouped query. */
interface Column {
  readonly operand: Operand;
  readonly type: ValueType;
  readonly values: readonly unknown[];
}

const STRING: ValueType = { type: 'string', nullable: true };
const DATE: ValueType = { type: 'date', nullable: true };
const FLOAT: ValueType = { type: 'float', nullable: true };

const NUMERIC_TYPES = ['integer', 'decimal', 'float'];
const UNORDERED_TYPES = ['boolean', 'enum'];

const ROW_COUNT: Column = { operand: { fn: 'count' }, type: INTEGER, values: [1, 2, 3] };

/**
 * Well-typed `group`, `aggregate`, `having` and `sort` parameters over the given fields. With
 * `onlyKey`, the rows are grouped by that one of their paths.
 */
export function groupings(
  resource: Resource,
  slots: readonly Slot[],
  onlyKey?: Operand,
): fc.Arbitrary<Query> {
  const keys = slots.flatMap(groupKeysOf);
  const aggregable = slots.filter((slot) => canAggregate(resource, slot));
  const aggregates = [ROW_COUNT, ...aggregable.flatMap(aggregatesOf)];
  let groups = weighted([6, someOf(keys, 2)], [1, fc.constant<Column[]>([])]);
  if (onlyKey !== undefined) {
    groups = fc.constant(keys.filter(({ operand }) => operand === onlyKey));
  }

  return fc
    .tuple(groups, someOf(aggregates, 3), fc.constantFrom(...aggregates))
    .chain(([group, returned, unreturned]) => {
      // `having` and `sort` may also use an aggregate that the response does not show.
      const columns = [...group, ...returned, unreturned];
      return fc.record({
        group: fc.constant(group.length === 0 ? undefined : operandsOf(group)),
        aggregate: fc.constant(operandsOf(returned)),
        having: sometimes(havingConditions(columns), 2),
        sort: sometimes(sortsOver(fc.constantFrom(...operandsOf(columns))), 2),
      });
    });
}

/** A field and, for a date or a datetime, its year, month and day. */
function groupKeysOf({ path, field, values }: Slot): Column[] {
  const plain = { operand: path, type: field, values };
  if (field.type !== 'date' && field.type !== 'datetime') {
    return [plain];
  }
  const cutTo = (layout: string): string[] =>
    values.filter((time) => !isInfinite(time)).map((time) => String(time).slice(0, layout.length));
  return [
    plain,
    { operand: { fn: 'year', field: path }, type: INTEGER, values: cutTo('YYYY') },
    { operand: { fn: 'month', field: path }, type: STRING, values: cutTo('YYYY-MM') },
    { operand: { fn: 'day', field: path }, type: DATE, values: cutTo('YYYY-MM-DD') },
  ];
}

/** Whether the resource offers aggregates of the field. */
export function canAggregate({ definition }: Resource, { path }: Slot): boolean {
  const listed = definition.aggregate;
  return typeof listed !== 'object' || listed.includes(printOperand(path));
}

function aggregatesOf({ path, field, values }: Slot): Column[] {
  const columns: Column[] = [
    { operand: { fn: 'count', field: path }, type: INTEGER, values: [0, 1, 2] },
    { operand: { fn: 'min', field: path }, type: field, values },
    { operand: { fn: 'max', field: path }, type: field, values },
  ];
  if (NUMERIC_TYPES.includes(field.type)) {
    columns.push(
      { operand: { fn: 'sum', field: path }, type: field, values },
      { operand: { fn: 'avg', field: path }, type: FLOAT, values: [0, 1, 2.5] },
    );
  }
  return columns;
}

function havingConditions(columns: readonly Column[]): fc.Arbitrary<Filter> {
  const builders = columns.flatMap((column) => {
    const operators = ['eq', 'ne', 'in', 'blank'];
    if (!UNORDERED_TYPES.includes(column.type.type) || column.type.order === 'declared') {
      operators.push('lt', 'le', 'gt', 'ge');
    }
    return operators.map((op) => () => conditionsAt(op, { ...column, many: false }));
  });
  return lazyChoice(builders);
}

function operandsOf(columns: readonly Column[]): Operand[] {
  return columns.map(({ operand }) => operand);
}
