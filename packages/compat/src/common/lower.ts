// Turns a reader's `Expression` into the native AST.
import type { Filter, Operand } from '@filterspec/core';
import { append } from '@filterspec/core/backend';
import {
  DUAL,
  type Expression,
  isNullTest,
  LIST_OPERATORS,
  type Quantifier,
  type Reference,
  retest,
  type ScopeCall,
  STATE_OPERATORS,
  type Test,
  type TestOperator,
} from './expression.js';
import { applyNullRule } from './null-rule.js';
import type { Origin, Token } from './origin.js';
import type { Places } from './places.js';
import { allows, resolve, type Scope, type Target } from './resolve.js';

/** The operators whose AST node takes `not: true`, as in `a not in (1)` or `a is not blank`. */
const TAKES_NOT: ReadonlySet<TestOperator> = new Set([
  'in',
  'between',
  'contains',
  'startswith',
  'endswith',
  'like',
  'ieq',
  'icontains',
  'istartswith',
  'iendswith',
  'ilike',
  'matches',
  'blank',
  'present',
  'missing',
  'custom',
]);

/** A reference as the AST writes it. */
export function operandOf({ path, counted }: Reference): Operand {
  const field = path.map((step) => step.value);
  return counted ? { fn: 'count', field } : field;
}

/**
 * Lowers the expressions of one scope. It moves each negation down to the tests, because only a
 * test knows whether its negation matches a null.
 */
export class Lowering {
  /** Each field's `is not null` guard. It is one node, so that `joined` can drop its repeats. */
  private readonly guards = new Map<string, Filter>();

  constructor(
    private readonly scope: Scope,
    private readonly places: Places,
  ) {}

  /** The filter for the rows where the expression is true or, if `negated`, false. */
  lower(expression: Expression, negated = false): Filter {
    switch (expression.kind) {
      case 'constant': {
        const holds = negated ? !expression.value : expression.value;
        return { op: holds ? 'true' : 'false' };
      }
      case 'and':
      case 'or': {
        const kind = negated ? DUAL[expression.kind] : expression.kind;
        const args = expression.args.map((arg) => this.lower(arg, negated));
        if (kind === 'or') {
          return this.orWithSharedGuards(args);
        }
        return joined('and', args);
      }
      case 'not':
        return this.lower(expression.arg, !negated);
      case 'is-true':
        return negatedFilterIf(negated, this.lower(expression.arg));
      case 'any':
      case 'all':
        return negatedFilterIf(negated, this.quantifier(expression));
      case 'scope':
        return negatedFilterIf(negated, this.scopeCall(expression));
      case 'test':
        return this.test(expression, negated);
    }
  }

  private quantifier({ kind, path: written, where, origin }: Quantifier): Filter {
    const target = resolve(this.scope, written);
    const path = this.nativePath(target, origin);
    const inner = new Lowering(target.inner, this.places);
    const node: Filter = { op: kind, field: operandOf({ path }), where: inner.lower(where) };
    return this.places.add(node, { origin, path });
  }

  private scopeCall({ name, values, origin }: ScopeCall): Filter {
    const node: Filter = { op: 'scope', name: name.value, args: values.map(({ value }) => value) };
    return this.places.add(node, { origin, operator: name, values });
  }

  private test(test: Test, negated: boolean): Filter {
    const target = resolve(this.scope, test.path);
    if (target.inJson && isNullTest(test)) {
      return this.jsonNullTest(test, negated, target);
    }
    if (!test.unknownOnNull) {
      return this.twoValuedTest(test, negated, target);
    }

    const { condition, guard } = applyNullRule(test, negated, target);
    if (guard === undefined) {
      return this.lower(condition);
    }
    const sharedGuard = this.sharedGuard(guard, target);
    return { op: 'and', args: [this.lower(condition), sharedGuard] };
  }

  /** The native language tells a missing JSON key from a null. To these formats both are null. */
  private jsonNullTest(test: Test, negated: boolean, target: Target): Filter {
    const wantsNull = test.op === 'eq' ? !negated : negated;
    const onValue = this.twoValuedTest(test, negated, target);
    const onKey = this.twoValuedTest(retest(test, 'missing'), !wantsNull, target);
    return { op: wantsNull ? 'or' : 'and', args: [onValue, onKey] };
  }

  private sharedGuard(guard: Expression, target: Target): Filter {
    const key = JSON.stringify(operandOf(target));
    const shared = this.guards.get(key) ?? this.lower(guard);
    this.guards.set(key, shared);
    return shared;
  }

  /** A test that is never unknown, with any negation inside its operator where that is possible. */
  private twoValuedTest(test: Test, negated: boolean, target: Target): Filter {
    if (!negated) {
      return this.leaf(test, target);
    }
    // The binder refuses `pets.kind ne 'cat'` on a to-many relation, since it could mean some pet
    // or every pet. `not (pets.kind eq 'cat')` has one meaning.
    const crossesToMany = target.manySteps !== undefined;
    if (!crossesToMany) {
      if (TAKES_NOT.has(test.op)) {
        return this.leaf(test, target, { not: true });
      }
      const isEquality = test.op === 'eq' || test.op === 'ne';
      if (isEquality && allows(target, 'eq', 'ne')) {
        const opposite = test.op === 'eq' ? 'ne' : 'eq';
        return this.leaf({ ...test, op: opposite }, target);
      }
    }
    return { op: 'not', arg: this.leaf(test, target) };
  }

  private leaf(test: Test, target: Target, negation?: { not: true }): Filter {
    const { op, counted, operator, values, origin } = test;
    const path = this.nativePath(target, origin);
    const field = operandOf({ path, counted });
    const node = { op, field, ...valueMembersOf(test), ...negation } as Filter;
    return this.places.add(node, { origin, path, operator, values });
  }

  /** Inside a quantifier over an array or JSON, a native path starts at `it`, the element. */
  private nativePath({ path }: Target, origin: Origin): readonly Token[] {
    if (this.scope.element !== undefined || path.length === 0) {
      return [{ value: 'it', origin }, ...path];
    }
    return path;
  }

  /** `a and guard or b and guard` becomes `(a or b) and guard`, which has fewer conditions. */
  private orWithSharedGuards(args: readonly Filter[]): Filter {
    const guards = new Set(this.guards.values());
    // A guard maps to the conditions that it guards, and any other alternative to an empty list.
    // One map for both keeps the alternatives in the order in which they were written.
    const groups = new Map<Filter, Filter[]>();
    for (const arg of args) {
      const pair = asAndPair(arg);
      if (pair !== undefined && guards.has(pair.second)) {
        append(groups, pair.second, pair.first);
      } else {
        groups.set(arg, []);
      }
    }

    const alternatives: Filter[] = [];
    for (const [node, guarded] of groups) {
      if (guarded.length === 0) {
        alternatives.push(node);
      } else {
        alternatives.push(joined('and', [joined('or', guarded), node]));
      }
    }
    return joined('or', alternatives);
  }
}

/** A flat `and` or `or` of one or more parts. A node that is in it twice is kept once. */
export function joined(op: 'and' | 'or', parts: readonly Filter[]): Filter {
  const flat = parts.flatMap((part) => (part.op === op ? part.args : part));
  const args = [...new Set(flat)];
  return args.length > 1 ? { op, args } : (args[0] as Filter);
}

function negatedFilterIf(negated: boolean, arg: Filter): Filter {
  return negated ? { op: 'not', arg } : arg;
}

/** The sides of an `and` that has exactly two. */
function asAndPair(filter: Filter): { first: Filter; second: Filter } | undefined {
  if (filter.op !== 'and' || filter.args.length !== 2) {
    return undefined;
  }
  const [first, second] = filter.args as readonly [Filter, Filter];
  return { first, second };
}

/** The members that hold a test's values in its AST node. Their names depend on the operator. */
function valueMembersOf({ op, operator, values: tokens }: Test): object {
  const values = tokens.map(({ value }) => value);
  if (op === 'custom') {
    return { name: operator.value, args: values };
  }
  if (LIST_OPERATORS.includes(op)) {
    return { values };
  }
  if (STATE_OPERATORS.includes(op)) {
    return {};
  }
  return { value: values[0] };
}
