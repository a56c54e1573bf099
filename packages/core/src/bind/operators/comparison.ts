import { invalidValue, quote } from '../../errors.js';
import type { Value } from '../../syntax/ast.js';
import { printValue } from '../../syntax/print.js';
import { readScalar } from '../../values/read-scalar.js';
import { readInstants } from '../../values/read-time.js';
import { type Scalar, STRING } from '../../values/types.js';
import type { Binder } from '../binder.js';
import { jsonAt } from '../json-place.js';
import { among, and, compare, isNull, not, or } from '../logic.js';
import type { Comparison, Condition, Leaf, Subject } from '../plan.js';
import { jsonLiteral } from './json.js';
import { toStored } from './transform.js';

export function equalTo(binder: Binder, subject: Subject, value: Value): Condition {
  if (value === null) {
    return isJsonPart(subject) ? { kind: 'exists-json', subject, as: 'null' } : isNull(subject);
  }
  const [typed, first, last] = readBounds(binder, subject, value);
  if (first !== last) {
    return and([compare(typed, 'ge', first), compare(typed, 'le', last)]);
  }
  const condition = compare(typed, 'eq', first);
  return typed.type.type === 'inet' ? binder.supported(condition as Leaf) : condition;
}

export function ordered(
  binder: Binder,
  subject: Subject,
  op: Exclude<Comparison, 'eq'>,
  value: Value,
): Condition {
  if (value === null) {
    throw invalidValue('Nothing is less or greater than null. Use "is null" or "is not null".');
  }
  const [typed, first, last] = readBounds(binder, subject, value);
  if (typed.type.type === 'boolean') {
    throw invalidValue(`Nothing is less or greater than ${quote(printValue(value))}.`);
  }
  return compare(typed, op, op === 'lt' || op === 'ge' ? first : last);
}

export function between(bounds: readonly Condition[]): Condition {
  const [low, high] = bounds;
  if (
    low?.kind === 'compare' &&
    high?.kind === 'compare' &&
    low.subject.type !== high.subject.type
  ) {
    throw invalidValue('Inside JSON, both bounds are numbers or both are strings.');
  }
  return and(bounds);
}

/** The subject to compare, with the least and the greatest stored value that a literal stands for. */
function readBounds(binder: Binder, subject: Subject, value: Value): [Subject, Scalar, Scalar] {
  const { type } = subject;
  if (type.type === 'json') {
    const [kind, scalar] = jsonLiteral(value);
    return [jsonAt(subject, [], kind), scalar, scalar];
  }
  const api = type.transform?.api ?? type;
  if (api.type === 'datetime') {
    const [first, last] = readInstants(value, binder.clock);
    return [subject, toStored(type, first), toStored(type, last)];
  }
  const scalar = toStored(type, readScalar(api, value, binder.clock));
  return [subject, scalar, scalar];
}

/** `or` of conditions on one subject, with its equalities gathered into one `in` for each type. */
export function anyOf(conditions: readonly Condition[]): Condition {
  const lists: { subject: Subject; values: Scalar[] }[] = [];
  const others: Condition[] = [];
  for (const condition of conditions) {
    if (condition.kind === 'compare' && condition.op === 'eq') {
      const { subject } = condition;
      const list = lists.find((known) => known.subject.type === subject.type);
      if (list === undefined) {
        lists.push({ subject, values: [condition.value] });
      } else {
        list.values.push(condition.value);
      }
    } else if (!isNullTest(condition) || !others.some(isNullTest)) {
      others.push(condition);
    }
  }
  return or(lists.map(({ subject, values }) => among(subject, values)).concat(others));
}

function isNullTest({ kind }: Condition): boolean {
  return kind === 'null' || kind === 'exists-json';
}

export function isBlank(subject: Subject): Condition {
  if (subject.type.type === 'string') {
    return or([isNull(subject), { kind: 'spaces', subject }]);
  }
  if (subject.type.type !== 'json') {
    return isNull(subject);
  }
  return or([
    not({ kind: 'exists-json', subject, as: undefined }),
    { kind: 'exists-json', subject, as: 'null' },
    { kind: 'spaces', subject: jsonAt(subject, [], STRING) },
  ]);
}

/** Whether the subject is something inside a JSON document, where missing and null differ. */
function isJsonPart(subject: Subject): boolean {
  return subject.type.type === 'json' && subject.kind !== 'field';
}

/** A whole day is a range, which a database cannot look up in a list. So each counts as a condition. */
export function countDays(binder: Binder, node: object, equalities: readonly Condition[]): void {
  binder.countAs(node, equalities.filter(({ kind }) => kind === 'and').length);
}
