import { quote, Refusal } from '../errors.js';
import type { Query } from '../request/query.js';
import type { Resource } from '../resource/resource.js';
import type { Call, Operand } from '../syntax/ast.js';
import { printOperand } from '../syntax/print.js';
import { COUNT, FLOAT, type ValueType } from '../values/types.js';
import type { Binder } from './binder.js';
import { bindFilter } from './filter.js';
import { TRUE } from './logic.js';
import { bindOrder } from './order.js';
import type { Aggregate, Grouping, GroupKey, SortKey, Subject } from './plan.js';
import { type Environment, resolvePath } from './resolve.js';
import type { ValueTarget } from './target.js';
import { bindTerms, checkFeature, labelOf, resolveFeatureValue } from './terms.js';

const PERIOD_TYPES = { year: 'integer', month: 'string', day: 'date' } as const;

export function bindGrouping(
  binder: Binder,
  resource: Resource,
  query: Query,
): { grouping: Grouping; order: SortKey[] } {
  binder.param = 'group';
  const keys = uniqueByLabel(
    bindTerms(binder, query.group ?? [], (operand) => bindKey(binder, resource, operand)),
  );
  const hasAllKeys = !binder.failed;
  binder.param = 'aggregate';
  const aggregates = uniqueByLabel(
    bindTerms(binder, query.aggregate ?? [], (operand) =>
      bindAggregate(binder, resource, operand, true),
    ),
  );

  const columnAt = (index: number, type: ValueType): Subject => ({ kind: 'column', type, index });
  const column = (operand: Operand): ValueTarget => {
    const label = labelOf(operand);
    const isListed = (): boolean => [...keys, ...aggregates].some((known) => known.label === label);
    if (!isListed() && 'fn' in operand && !(operand.fn in PERIOD_TYPES)) {
      if (aggregates.length >= 2 * binder.limits.terms) {
        throw new Refusal('limit_exceeded', 'There are too many aggregates.');
      }
      aggregates.push(bindAggregate(binder, resource, operand, false));
    }
    const columns = [...keys, ...aggregates];
    const index = columns.findIndex((known) => known.label === label);
    const type = columns[index]?.type;
    if (type !== undefined) {
      return { hops: [], subject: columnAt(index, type), field: undefined, inside: [] };
    }
    if (!('fn' in operand)) {
      resolvePath(binder, { resource, depth: 0 }, operand);
    }
    const message = `${quote(label)} is neither in "group" nor an aggregate.`;
    throw new Refusal(
      'operator_not_allowed',
      message,
      keys.map((key) => key.label),
    );
  };
  const env: Environment = { resource, depth: 0, column };

  // Without a key that failed to bind, `having` and `sort` would only repeat its error.
  if (!hasAllKeys) {
    return { grouping: { keys, aggregates, having: TRUE }, order: [] };
  }
  binder.param = 'having';
  const having = query.having === undefined ? TRUE : bindFilter(binder, env, query.having);
  binder.param = 'sort';
  const unique = keys.map(({ label, type }, index) => ({ label, subject: columnAt(index, type) }));
  return {
    grouping: { keys, aggregates, having },
    order: bindOrder(binder, env, query.sort ?? [], unique),
  };
}

function uniqueByLabel<T extends { readonly label: string }>(items: readonly T[]): T[] {
  return [...new Map(items.map((item) => [item.label, item])).values()];
}

function bindKey(binder: Binder, resource: Resource, operand: Operand): GroupKey {
  const label = labelOf(operand);
  if (!('fn' in operand)) {
    const subject = resolveFeatureValue(binder, resource, 'group', operand);
    return { label, type: subject.type, subject, period: undefined };
  }
  const { fn, field } = operand;
  if (field !== undefined && (fn === 'year' || fn === 'month' || fn === 'day')) {
    const subject = resolveFeatureValue(binder, resource, 'group', field, ['field']);
    const { type, nullable, transform } = subject.type;
    if ((type === 'date' || type === 'datetime') && transform === undefined) {
      return { label, type: { type: PERIOD_TYPES[fn], nullable }, subject, period: fn };
    }
  }
  throw new Refusal(
    'operator_not_allowed',
    `"group" takes a field, or the year, month or day of a date, not ${quote(label)}.`,
  );
}

function bindAggregate(
  binder: Binder,
  resource: Resource,
  operand: Operand,
  returned: boolean,
): Aggregate {
  checkFeature(resource, 'aggregate');
  const label = labelOf(operand);
  if (
    !('fn' in operand) ||
    operand.fn in PERIOD_TYPES ||
    (operand.field === undefined && operand.fn !== 'count')
  ) {
    throw new Refusal(
      'operator_not_allowed',
      `${quote(label)} is not count(), or count, sum, min, max or avg of a field.`,
    );
  }
  const fn = operand.fn as Aggregate['fn'];
  const subject =
    operand.field && resolveFeatureValue(binder, resource, 'aggregate', operand.field, ['field']);
  const type = subject === undefined || fn === 'count' ? COUNT : resultType(operand, subject.type);
  return binder.supported<Aggregate>({ kind: 'aggregate', label, type, fn, subject, returned });
}

function resultType(call: Call, of: ValueType): ValueType {
  const isNumber = of.type === 'integer' || of.type === 'decimal' || of.type === 'float';
  if (call.fn === 'min' || call.fn === 'max') {
    if (isNumber || of.type === 'string' || of.type === 'date' || of.type === 'datetime') {
      return { ...of, nullable: true };
    }
  } else if (of.transform !== undefined) {
    throw new Refusal(
      'operator_not_allowed',
      `The values in ${quote(printOperand(call))} cannot be added up.`,
    );
  } else if (isNumber) {
    return call.fn === 'avg' ? FLOAT : { type: of.type, nullable: true, scale: of.scale };
  }
  throw new Refusal(
    'operator_not_allowed',
    `${quote(printOperand(call))} does not suit the field's type, ${of.type}.`,
  );
}
