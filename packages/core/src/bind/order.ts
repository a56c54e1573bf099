import { quote, Refusal } from '../errors.js';
import type { Resource } from '../resource/resource.js';
import type { SortTerm } from '../syntax/ast.js';
import { printOperand } from '../syntax/print.js';
import { BOOLEAN, FLOAT, STRING } from '../values/types.js';
import { asServerFault, type Binder } from './binder.js';
import { checkJsonPlace, jsonAt } from './json-place.js';
import { resolveOperand } from './operand.js';
import type { SortKey, Subject } from './plan.js';
import type { Environment } from './resolve.js';
import { relatedValue, singleValue, type ValueTarget } from './target.js';
import { bindTerms, labelOf } from './terms.js';

type Tiebreak = Pick<SortKey, 'label' | 'subject'>;

export function keyOrder({ key }: Resource): SortKey[] {
  return key.map((type) => ({
    label: type.name,
    subject: { kind: 'field', type },
    descending: false,
    nullsFirst: false,
  }));
}

export function bindRowOrder(
  binder: Binder,
  resource: Resource,
  sort: readonly SortTerm[] | undefined,
): SortKey[] {
  const env = { resource, depth: 0 };
  const key = keyOrder(resource);
  if (sort !== undefined && sort.length > 0) {
    return bindOrder(binder, env, sort, key);
  }
  return asServerFault('default sort', resource, () =>
    bindOrder(binder.forScope(), env, resource.defaultSort, key),
  );
}

/** `unique` tells any two rows apart. It breaks ties in the direction of the last term. */
export function bindOrder(
  binder: Binder,
  env: Environment,
  sort: readonly SortTerm[],
  unique: readonly Tiebreak[],
): SortKey[] {
  const descending = sort.at(-1)?.direction === 'desc';
  const written = bindTerms(
    binder,
    sort,
    (term) => binder.attempt(term, ['field'], () => sortKeys(binder, env, term)) ?? [],
  );
  const order: SortKey[] = [];
  const isSorted = ({ label }: Tiebreak): boolean => order.some((key) => key.label === label);
  const add = (key: SortKey): void => {
    if (!isSorted(key) && !unique.every(isSorted)) {
      order.push(key);
    }
  };
  for (const keys of written) {
    for (const key of keys) {
      add(key);
    }
  }
  for (const { label, subject } of unique) {
    add({ label, subject, descending, nullsFirst: false });
  }
  return order;
}

function sortKeys(binder: Binder, env: Environment, term: SortTerm): SortKey[] {
  const target = resolveOperand(binder, env, term.field);
  const value = singleValue(target, term.field);
  const { field, hops, subject } = target as ValueTarget;
  const { type } = subject.type;
  if (type === 'array' || type === 'inet' || (field?.sortable === false && !binder.trusted)) {
    throw new Refusal(
      'operator_not_allowed',
      `${quote(printOperand(term.field))} cannot be sorted by.`,
    );
  }
  checkJsonPlace(binder, target as ValueTarget);
  const key = (label: string, keySubject: Subject): SortKey => ({
    label,
    subject: keySubject,
    descending: term.direction === 'desc',
    nullsFirst: term.nulls === 'first' && keySubject.type.nullable,
  });
  const label = labelOf(term.field);
  if (type !== 'json') {
    return [key(label, value)];
  }
  // At most one of these is not null, so each kind of value stays together.
  return [FLOAT, STRING, BOOLEAN].map((kind) =>
    key(`${label}:${kind.type}`, relatedValue(hops, jsonAt(subject, [], kind))),
  );
}
