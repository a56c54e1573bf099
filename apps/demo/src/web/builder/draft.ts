// The builder's own tree. Unlike a filter, it can hold an empty group and a rule without a value.
import { and, not, or } from '@filterspec/client';
import { type Filter, printOperand, type QuantifierNode, type Value } from '@filterspec/core';
import { follow, type Scope } from '../schema.js';
import {
  type FieldChoice,
  fieldsOf,
  type OperatorChoice,
  operatorsOf,
  VALUES_NEEDED,
} from './choices.js';
import { type Entry, entryOf } from './entries.js';

/** Conditions joined by `and` or by `or`. */
export interface Group {
  readonly kind: 'group';
  readonly id: number;
  readonly op: 'and' | 'or';
  readonly negated: boolean;
  /** Set when the children are conditions on related rows. */
  readonly over?: { readonly relation: string; readonly quantifier: QuantifierNode['op'] };
  readonly children: readonly Draft[];
}

/** One condition: a field, an operator and its inputs. */
export interface Rule {
  readonly kind: 'rule';
  readonly id: number;
  readonly choice: FieldChoice;
  readonly operator: OperatorChoice;
  readonly entries: readonly Entry[];
}

/** A condition that the builder has no controls for. It is kept as it is. */
interface Fixed {
  readonly kind: 'fixed';
  readonly id: number;
  readonly filter: Filter;
}

/** A node of the tree. */
export type Draft = Group | Rule | Fixed;

let lastId = 0;

/** An id is a node's key, so that its inputs keep the focus when a sibling is removed. */
function newId(): number {
  lastId += 1;
  return lastId;
}

/** A group that is neither negated nor over a relation. */
export function newGroup(op: Group['op'], children: readonly Draft[]): Group {
  return { kind: 'group', id: newId(), op, negated: false, children };
}

/** A rule with an id of its own. */
export function newRule(
  choice: FieldChoice,
  operator: OperatorChoice,
  entries: readonly Entry[],
): Rule {
  return { kind: 'rule', id: newId(), choice, operator, entries };
}

/** The resource that a group's children are about. */
export function innerScope(scope: Scope, { over }: Pick<Group, 'over'>): Scope {
  return over ? follow(scope, [over.relation]).scope : scope;
}

/** The tree of a filter. Its top is always a group, and never one over a relation. */
export function toRoot(filter: Filter, scope: Scope): Group {
  if (filter.op === 'true') {
    return newGroup('and', []);
  }
  const draft = toDraft(filter, scope);
  if (draft.kind === 'group' && !draft.over) {
    return draft;
  }
  return newGroup('and', [draft]);
}

function toDraft(filter: Filter, scope: Scope): Draft {
  if (filter.op === 'and' || filter.op === 'or') {
    const children = filter.args.map((arg) => toDraft(arg, scope));
    return newGroup(filter.op, children);
  }
  if (filter.op === 'not') {
    return negate(toDraft(filter.arg, scope));
  }
  if ('where' in filter) {
    const relation = printOperand(filter.field);
    if (scope.resource.relations.some(({ name }) => name === relation)) {
      const over = { relation, quantifier: filter.op };
      return { ...toRoot(filter.where, innerScope(scope, { over })), over };
    }
  }
  return toRule(filter, scope) ?? { kind: 'fixed', id: newId(), filter };
}

/** Only a group can be negated, and only once, so anything else is put in a "none of" group. */
function negate(draft: Draft): Group {
  if (draft.kind === 'group' && !draft.negated && !draft.over) {
    return { ...draft, negated: true };
  }
  return { ...newGroup('or', [draft]), negated: true };
}

/** Undefined if the builder does not offer the condition's field or operator. */
function toRule(filter: Filter, scope: Scope): Rule | undefined {
  if (!('field' in filter)) {
    return undefined;
  }
  const choice = fieldsOf(scope).find(({ text }) => text === printOperand(filter.field));
  if (!choice) {
    return undefined;
  }
  const operator = operatorsOf(choice.field).find((offered) => isOperatorOf(filter, offered));
  if (!operator) {
    return undefined;
  }
  const values = valuesOf(filter);
  // An empty list would look like a rule that is not filled in yet, and be left out.
  if (operator.takes === 'list' && values.length === 0) {
    return undefined;
  }
  return newRule(choice, operator, values.map(entryOf));
}

function isOperatorOf(filter: Filter, operator: OperatorChoice): boolean {
  const negation = 'not' in filter ? filter.not : undefined;
  const isNullTest = 'value' in filter && filter.value === null;
  const testsNull = operator.takes === 'null';
  return operator.op === filter.op && operator.not === negation && testsNull === isNullTest;
}

/** The values that get an input. The null of `is null` does not. */
function valuesOf(filter: Filter): readonly Value[] {
  if ('values' in filter) {
    return filter.values;
  }
  if ('value' in filter && filter.value !== null) {
    return [filter.value];
  }
  return [];
}

/** The filter that a draft stands for. It is undefined for what is not filled in yet. */
export function toFilter(draft: Draft): Filter | undefined {
  switch (draft.kind) {
    case 'fixed':
      return draft.filter;
    case 'rule':
      return ruleFilter(draft);
    case 'group':
      return groupFilter(draft);
  }
}

function groupFilter({ op, negated, over, children }: Group): Filter | undefined {
  const join = op === 'and' ? and : or;
  // The `undefined` makes an empty group drop out. With no arguments, `or()` would be false.
  const joined = join(undefined, ...children.map(toFilter));
  const where = negated ? not(joined) : joined;
  if (!over) {
    return where;
  }
  return { op: over.quantifier, field: [over.relation], where: where ?? { op: 'true' } };
}

function ruleFilter({ choice, operator, entries }: Rule): Filter | undefined {
  const values = entries.map(({ value }) => value).filter((value) => value !== undefined);
  if (values.length < VALUES_NEEDED[operator.takes]) {
    return undefined;
  }
  const node = { op: operator.op, field: choice.operand, ...valueProperties(operator, values) };
  if (operator.not) {
    return { ...node, not: true } as Filter;
  }
  return node as Filter;
}

function valueProperties({ takes }: OperatorChoice, values: readonly Value[]): object {
  switch (takes) {
    case 'nothing':
      return {};
    case 'null':
      return { value: null };
    case 'one':
      return { value: values[0] };
    case 'two':
    case 'list':
      return { values };
  }
}
