import {
  type Operand,
  printOperand,
  type Query,
  type Resource,
  type ValueType,
} from '@filterspec/core';
import fc from 'fast-check';
import { lazyChoice, someOf, sometimes, weighted } from './choices.js';
import { conditionsAt, INTEGER } from './conditions.js';
import type { Slot } from './slots.js';
import { sortsOver } from './sorts.js';

/** A column of a grouped query. */
interface Column {
  readonly operand: Operand;
  readonly type: ValueType;
  readonly values: readonly unknown[];
}

export function groupings(resource: Resource, slots: readonly Slot[]): fc.Arbitrary<Query> {
  const keys = slots.flatMap(({ path, field, values }): Column[] => {
    const plain = { operand: path, type: field, values };
    if (field.type !== 'date' && field.type !== 'datetime') {
      return [plain];
    }
    const cut = (length: number): string[] => values.map((time) => String(time).slice(0, length));
    return [
      plain,
      { operand: { fn: 'year', field: path }, type: INTEGER, values: cut(4) },
      {
        operand: { fn: 'month', field: path },
        type: { type: 'string', nullable: true },
        values: cut(7),
      },
      {
        operand: { fn: 'day', field: path },
        type: { type: 'date', nullable: true },
        values: cut(10),
      },
    ];
  });
  const { aggregate: listed } = resource.definition;
  const aggregates = slots
    .filter(({ path }) => typeof listed !== 'object' || listed.includes(printOperand(path)))
    .flatMap(({ path, field, values }): Column[] => {
      const of = (
        fn: 'count' | 'sum' | 'min' | 'max' | 'avg',
        type: ValueType,
        typical = values,
      ): Column => ({
        operand: { fn, field: path },
        type,
        values: typical,
      });
      const isNumber = ['integer', 'decimal', 'float'].includes(field.type);
      const sums = isNumber
        ? [of('sum', field), of('avg', { type: 'float', nullable: true }, [0, 1, 2.5])]
        : [];
      return [of('count', INTEGER, [0, 1, 2]), of('min', field), of('max', field), ...sums];
    });
  const all = [
    { operand: { fn: 'count' } as const, type: INTEGER, values: [1, 2, 3] },
    ...aggregates,
  ];

  return fc
    .tuple(
      weighted([6, someOf(keys, 2)], [1, fc.constant<Column[]>([])]),
      someOf(all, 3),
      fc.constantFrom(...all),
    )
    .chain(([group, returned, extra]) => {
      const columns = [...group, ...returned, extra];
      const having = lazyChoice(
        columns.flatMap((column) => {
          const operators = [
            'eq',
            'ne',
            'in',
            'blank',
            ...(['boolean', 'enum'].includes(column.type.type) ? [] : ['lt', 'le', 'gt', 'ge']),
          ];
          return operators.map((op) => () => conditionsAt(op, { ...column, many: false }));
        }),
      );
      return fc.record({
        group: fc.constant(group.length === 0 ? undefined : group.map(({ operand }) => operand)),
        aggregate: fc.constant(returned.map(({ operand }) => operand)),
        having: sometimes(having, 2),
        sort: sometimes(sortsOver(fc.constantFrom(...columns.map(({ operand }) => operand))), 2),
      });
    });
}
