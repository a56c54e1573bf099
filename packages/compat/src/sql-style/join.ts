// In SQL a to-many column comes from a left join: a parent matches if the whole condition holds for one joined row,
// and a parent without children is joined to one row of nulls.
import { quote } from '@filterspec/core/backend';
import {
  ALWAYS,
  anyOf,
  type Expression,
  isNullTest,
  junction,
  mapTests,
  negatedIf,
  not,
  type Test,
} from '../common/expression.js';
import { errorAt, type Token } from '../common/origin.js';
import { resolve, type Scope } from '../common/resolve.js';

/** The way to a to-many relation, and a test that takes it. */
interface Join {
  readonly path: readonly Token[];
  readonly test: Test;
}

/** They take the values of all the children as one collection. */
const ACROSS_ROWS = /^(?:has|has_any|has_all|within)$/;

export function asJoin(expression: Expression, scope: Scope): Expression {
  return quantify(pushNegations(expression, false), scope);
}

function pushNegations(expression: Expression, negated: boolean): Expression {
  if (expression.kind === 'not') {
    return pushNegations(expression.arg, !negated);
  }
  if (!('args' in expression)) {
    return negatedIf(negated, expression);
  }
  const args = expression.args.map((arg) => pushNegations(arg, negated));
  return junction((expression.kind === 'and') === negated ? 'or' : 'and', args) as Expression;
}

function quantify(expression: Expression, scope: Scope): Expression {
  if (expression.kind === 'and') {
    return quantifyTogether(expression.args, scope);
  }
  if (expression.kind === 'or') {
    return { kind: 'or', args: expression.args.map((arg) => quantify(arg, scope)) };
  }
  // A plain test through a to-many path is already short for `any`.
  if (expression.kind === 'test' && expression.op !== 'ne' && !holdsForNulls(expression)) {
    return expression;
  }
  const [join] = joinsOf(expression, scope).values();
  return join === undefined ? expression : inOneRow(expression, join, scope);
}

/** ANDed conditions on the same relation must hold for the same child. */
function quantifyTogether(args: readonly Expression[], scope: Scope): Expression {
  const parts = args.map((arg) => ({ arg, joins: joinsOf(arg, scope) }));
  const done = new Set<Expression>();
  const quantified = parts.map(({ arg, joins }) => {
    if (done.has(arg)) {
      return undefined;
    }
    for (const [key, join] of joins) {
      if (join === undefined) {
        continue;
      }
      const sharing = parts.filter((part) => part.joins.has(key));
      if (sharing.length === 1) {
        continue;
      }
      if (sharing.some((part) => part.joins.size > 1)) {
        throw entangled(join);
      }
      for (const part of sharing) {
        done.add(part.arg);
      }
      return inOneRow({ kind: 'and', args: sharing.map((part) => part.arg) }, join, scope);
    }
    return quantify(arg, scope);
  });
  return junction('and', quantified) as Expression;
}

function inOneRow(
  expression: Expression,
  { path, test: { origin } }: Join,
  scope: Scope,
): Expression {
  const inside = mapTests(expression, (test) => ({ ...test, path: test.path.slice(path.length) }));
  const some = anyOf(path, quantify(inside, resolve(scope, path).inner), origin);
  return holdsForNulls(expression)
    ? { kind: 'or', args: [some, not(anyOf(path, ALWAYS, origin))] }
    : some;
}

/** Each relation that the expression joins. A condition on the parent adds an undefined one. */
function joinsOf(
  expression: Expression,
  scope: Scope,
  joins = new Map<string, Join | undefined>(),
): Map<string, Join | undefined> {
  if ('arg' in expression) {
    return joinsOf(expression.arg, scope, joins);
  }
  if ('args' in expression) {
    for (const arg of expression.args) {
      joinsOf(arg, scope, joins);
    }
    return joins;
  }
  if (expression.kind !== 'test' || ACROSS_ROWS.test(expression.op)) {
    return joins.set('', undefined);
  }
  const { manySteps } = resolve(scope, expression.path);
  if (manySteps === undefined) {
    return joins.set('', undefined);
  }
  const path = expression.path.slice(0, manySteps);
  return joins.set(nameOf(path), { path, test: expression });
}

function holdsForNulls(expression: Expression): boolean {
  if (expression.kind === 'and') {
    return expression.args.every(holdsForNulls);
  }
  if (expression.kind === 'or') {
    return expression.args.some(holdsForNulls);
  }
  const negated = expression.kind === 'not';
  const test = (expression.kind === 'not' ? expression.arg : expression) as Test;
  if (test.unknownOnNull) {
    return negated && test.op === 'in' && test.values.length === 0;
  }
  const holds = isNullTest(test) ? test.op === 'eq' : ['ne', 'blank', 'missing'].includes(test.op);
  return holds !== negated;
}

function nameOf(path: readonly Token[]): string {
  return path.map(({ value }) => value).join('.');
}

function entangled({ path, test }: Join): Error {
  const relation = quote(nameOf(path));
  const message = `Conditions on one row of ${relation} cannot be ANDed across an "or" with other columns. Move the "or" outside.`;
  return errorAt(test.origin, 'ambiguous_quantifier', message);
}
