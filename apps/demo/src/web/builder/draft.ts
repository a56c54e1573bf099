// The builder's own tree. Unlike a filter, it can hold an empty group and a rule that has no value yet.
import { and, not, or } from '@filterspec/client';
import { type Filter, printOperand, type QuantifierNode } from '@filterspec/core';
import { follow, type Scope } from '../schema.js';
import { type FieldChoice, fieldsOf, type OperatorChoice, operatorsOf } from './choices.js';
import { type Entry, entryOf } from './entries.js';

export interface Group {
  readonly kind: 'group';
  readonly id: number;
  readonly op: 'and' | 'or';
  readonly negated: boolean;
  /** Set when the children are conditions on related rows. */
  readonly over?: { readonly relation: string; readonly quantifier: QuantifierNode['op'] };
  readonly children: readonly Draft[];
}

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

export type Draft = Group | Rule | Fixed;

let nextId = 0;

export function newGroup(op: Group['op'], children: readonly Draft[]): Group {
  return { kind: 'group', id: nextId++, op, negated: false, children };
}

export function newRule(
  choice: FieldChoice,
  operator: OperatorChoice,
  entries: readonly Entry[],
): Rule {
  return { kind: 'rule', id: nextId++, choice, operator, entries };
}

export function innerScope(scope: Scope, { over }: Pick<Group, 'over'>): Scope {
  return over ? follow(scope, [over.relation]).scope : scope;
}

/** The top of a tree is always a plain group. */
export function toRoot(filter: Filter, scope: Scope): Group {
  if (filter.op === 'true') {
    return newGroup('and', []);
  }
  const draft = toDraft(filter, scope);
  return draft.kind === 'group' && !draft.over ? draft : newGroup('and', [draft]);
}

function toDraft(filter: Filter, scope: Scope): Draft {
  if (filter.op === 'and' || filter.op === 'or') {
    return newGroup(
      filter.op,
      filter.args.map((arg) => toDraft(arg, scope)),
    );
  }
  if (filter.op === 'not') {
    const inner = toDraft(filter.arg, scope);
    const isPlain = inner.kind === 'group' && !inner.negated && !inner.over;
    return { ...(isPlain ? inner : newGroup('or', [inner])), negated: true };
  }
  if ('where' in filter) {
    const relation = printOperand(filter.field);
    if (scope.resource.relations.some(({ name }) => name === relation)) {
      const over = { relation, quantifier: filter.op };
      return { ...toRoot(filter.where, innerScope(scope, { over })), over };
    }
  }
  return toRule(filter, scope) ?? { kind: 'fixed', id: nextId++, filter };
}

function toRule(filter: Filter, scope: Scope): Rule | undefined {
  if (!('field' in filter)) {
    return undefined;
  }
  const choice = fieldsOf(scope).find(({ text }) => text === printOperand(filter.field));
  const isNullTest = 'value' in filter && filter.value === null;
  const isNegated = 'not' in filter ? filter.not : undefined;
  const operator = (choice ? operatorsOf(choice.field) : []).find(
    (each) =>
      each.op === filter.op && each.not === isNegated && (each.takes === 'null') === isNullTest,
  );
  const values =
    'values' in filter ? filter.values : 'value' in filter && !isNullTest ? [filter.value] : [];
  // An empty list would look like a rule that is not filled in yet, and be left out.
  if (!choice || !operator || (operator.takes === 'list' && values.length === 0)) {
    return undefined;
  }
  return newRule(choice, operator, values.map(entryOf));
}

/** Undefined for what is not filled in yet. */
export function toFilter(draft: Draft): Filter | undefined {
  if (draft.kind === 'fixed') {
    return draft.filter;
  }
  if (draft.kind === 'rule') {
    return ruleFilter(draft);
  }
  const joined = { and, or }[draft.op](undefined, ...draft.children.map(toFilter));
  const where = draft.negated ? not(joined) : joined;
  return draft.over
    ? { op: draft.over.quantifier, field: [draft.over.relation], where: where ?? { op: 'true' } }
    : where;
}

function ruleFilter({
  choice,
  operator: { op, not: negated, takes },
  entries,
}: Rule): Filter | undefined {
  const values = entries.map(({ value }) => value).filter((value) => value !== undefined);
  if (values.length < { nothing: 0, null: 0, one: 1, two: 2, list: 1 }[takes]) {
    return undefined;
  }
  const rest = {
    nothing: {},
    null: { value: null },
    one: { value: values[0] },
    two: { values },
    list: { values },
  };
  return { op, field: choice.operand, ...rest[takes], ...(negated && { not: true }) } as Filter;
}
