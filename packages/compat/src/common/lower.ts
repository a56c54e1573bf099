import type { Filter, Operand } from '@filterspec/core';
import { append } from '@filterspec/core/backend';
import {
  type Expression,
  isNullTest,
  LIST_OPERATORS,
  type Quantifier,
  type Reference,
  retest,
  STATE_OPERATORS,
  type Test,
  type TestOperator,
} from './expression.js';
import { applyNullRule } from './null-rule.js';
import type { Token } from './origin.js';
import type { Places } from './places.js';
import { allows, resolve, type Scope, type Target } from './resolve.js';

const TAKES_NOT =
  /^(?:in|between|i?contains|i?startswith|i?endswith|i?like|ieq|matches|blank|present|missing|custom)$/;

export function operandOf({ path, counted }: Reference): Operand {
  const field = path.map((step) => step.value);
  return counted ? { fn: 'count', field } : field;
}

/** Turns an expression into the AST, pushing each negation down to the test whose null rule decides its meaning. */
export class Lowering {
  /** One node for each field's null guard, so that conditions on the same field can share it. */
  private readonly guards = new Map<string, Filter>();

  constructor(
    private readonly scope: Scope,
    private readonly places: Places,
  ) {}

  lower(expression: Expression, negated = false): Filter {
    const negate = (arg: Filter): Filter => (negated ? { op: 'not', arg } : arg);
    switch (expression.kind) {
      case 'constant':
        return { op: expression.value === negated ? 'false' : 'true' };
      case 'and':
      case 'or': {
        const args = expression.args.map((arg) => this.lower(arg, negated));
        return (expression.kind === 'and') === negated ? this.or(args) : joined('and', args);
      }
      case 'not':
        return this.lower(expression.arg, !negated);
      case 'is-true':
        return negate(this.lower(expression.arg));
      case 'any':
      case 'all':
        return negate(this.quantifier(expression));
      case 'scope': {
        const { name, values, origin } = expression;
        const node: Filter = {
          op: 'scope',
          name: name.value,
          args: values.map(({ value }) => value),
        };
        return negate(this.places.add(node, { origin, operator: name, values }));
      }
      case 'test':
        return this.test(expression, negated);
    }
  }

  private quantifier({ kind, path: written, where, origin }: Quantifier): Filter {
    const target = resolve(this.scope, written);
    const path = this.fullPath(target, origin);
    const inner = new Lowering(target.inner, this.places);
    return this.places.add(
      { op: kind, field: operandOf({ path }), where: inner.lower(where) },
      { origin, path },
    );
  }

  private test(test: Test, negated: boolean): Filter {
    const target = resolve(this.scope, test.path);
    if (target.inJson && isNullTest(test)) {
      // To these formats a missing key is null.
      const isAbsent = (test.op === 'eq') !== negated;
      const states = [
        this.node(test, negated, target),
        this.node(retest(test, 'missing'), !isAbsent, target),
      ];
      return { op: isAbsent ? 'or' : 'and', args: states };
    }
    if (!test.unknownOnNull) {
      return this.node(test, negated, target);
    }

    const { condition, guard } = applyNullRule(test, negated, target);
    if (guard === undefined) {
      return this.lower(condition);
    }
    const key = JSON.stringify(operandOf(target));
    const shared = this.guards.get(key) ?? this.lower(guard);
    this.guards.set(key, shared);
    return { op: 'and', args: [this.lower(condition), shared] };
  }

  private node(test: Test, negated: boolean, target: Target): Filter {
    const path = this.fullPath(target, test.origin);
    const make = (op: TestOperator, negation?: { not: true }): Filter => {
      const node = {
        op,
        field: operandOf({ ...test, path }),
        ...operandsOf(test),
        ...negation,
      } as Filter;
      return this.places.add(node, { ...test, path });
    };
    if (!negated) {
      return make(test.op);
    }
    // Through a to-many relation, a negated operator is ambiguous but `not` is not.
    if (target.manySteps === undefined) {
      if (TAKES_NOT.test(test.op)) {
        return make(test.op, { not: true });
      }
      const isEquality = test.op === 'eq' || test.op === 'ne';
      if (isEquality && allows(target, 'eq', 'ne')) {
        return make(test.op === 'eq' ? 'ne' : 'eq');
      }
    }
    return { op: 'not', arg: make(test.op) };
  }

  private fullPath({ path }: Target, origin: Token['origin']): readonly Token[] {
    return this.scope.element !== undefined || path.length === 0
      ? [{ value: 'it', origin }, ...path]
      : path;
  }

  /** `a and guard or b and guard` becomes `(a or b) and guard`. */
  private or(args: readonly Filter[]): Filter {
    const guards = new Set(this.guards.values());
    const groups = new Map<Filter, Filter[]>();
    for (const arg of args) {
      const [condition, guard, extra] = arg.op === 'and' ? arg.args : [];
      if (
        condition === undefined ||
        guard === undefined ||
        extra !== undefined ||
        !guards.has(guard)
      ) {
        groups.set(arg, []);
      } else {
        append(groups, guard, condition);
      }
    }
    return joined(
      'or',
      [...groups].map(([node, guarded]) =>
        guarded.length === 0 ? node : joined('and', [joined('or', guarded), node]),
      ),
    );
  }
}

function operandsOf({ op, operator, values: tokens }: Test): object {
  const values = tokens.map(({ value }) => value);
  if (op === 'custom') {
    return { name: operator.value, args: values };
  }
  if (LIST_OPERATORS.includes(op)) {
    return { values };
  }
  return STATE_OPERATORS.includes(op) ? {} : { value: values[0] };
}

/** Flat, and with a shared node only once. */
export function joined(op: 'and' | 'or', parts: readonly Filter[]): Filter {
  const args = [...new Set(parts.flatMap((part) => (part.op === op ? part.args : part)))];
  return args.length > 1 ? { op, args } : (args[0] as Filter);
}
