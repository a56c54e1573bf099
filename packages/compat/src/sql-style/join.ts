// In SQL a column of a to-many relation comes from a left join. A parent matches if the whole
// condition holds for one joined row, and a parent without children is joined to one row of nulls.
// This says the same with `any`: `pets.kind = 'cat' AND pets.legs = 4` becomes
// `pets any (kind eq 'cat' and legs eq 4)`.
import { quote } from '@filterspec/core/backend';
import {
  ALWAYS,
  anyOf,
  DUAL,
  type Expression,
  isNullTest,
  junction,
  mapTests,
  negatedIf,
  not,
  type Test,
  type TestOperator,
} from '../common/expression.js';
import { dottedName, errorAt, type Token } from '../common/origin.js';
import { resolve, type Scope } from '../common/resolve.js';

/** The path of a to-many relation, and one test that goes through it, for errors to point at. */
interface Join {
  readonly path: readonly Token[];
  readonly test: Test;
}

/** The rows that an expression reads: a join under its relation's name, and `PARENT` with none. */
type Joins = Map<string, Join | undefined>;

const PARENT = '';

/** One operand of an `and`. */
interface Conjunct {
  readonly expression: Expression;
  readonly joins: Joins;
}

/** `pets.kind has all ('cat', 'hen')` is about all the children together, so it joins no row. */
const ACROSS_ROWS: ReadonlySet<TestOperator> = new Set(['has', 'has_any', 'has_all', 'within']);

/** The operators that natively hold for a null field. */
const MATCHES_NULL: ReadonlySet<TestOperator> = new Set(['ne', 'blank', 'missing']);

/** Gives to-many paths the meaning of a left join. Throws `ambiguous_quantifier` if it cannot. */
export function asJoin(expression: Expression, scope: Scope): Expression {
  return quantify(pushNegations(expression, false), scope);
}

/** Moves each `not` down to a test, since in SQL it negates within the joined row. */
function pushNegations(expression: Expression, negated: boolean): Expression {
  switch (expression.kind) {
    case 'not':
      return pushNegations(expression.arg, !negated);
    case 'and':
    case 'or': {
      const kind = negated ? DUAL[expression.kind] : expression.kind;
      const args = expression.args.map((arg) => pushNegations(arg, negated));
      return junction(kind, args) as Expression;
    }
    default:
      return negatedIf(negated, expression);
  }
}

function quantify(expression: Expression, scope: Scope): Expression {
  if (expression.kind === 'and') {
    return quantifyTogether(expression.args, scope);
  }
  if (expression.kind === 'or') {
    return { kind: 'or', args: expression.args.map((arg) => quantify(arg, scope)) };
  }
  // Natively, a positive test such as `pets.kind eq 'cat'` already means "for some pet".
  if (expression.kind === 'test' && expression.op !== 'ne' && !holdsForNulls(expression)) {
    return expression;
  }
  const [join] = joinsOf(expression, scope).values();
  return join === undefined ? expression : inOneRow(expression, join, scope);
}

/** ANDed conditions on the same relation must hold for the same child, so they share one `any`. */
function quantifyTogether(args: readonly Expression[], scope: Scope): Expression {
  const conjuncts = args.map((expression) => ({ expression, joins: joinsOf(expression, scope) }));
  const grouped = new Set<Expression>();
  const quantified: Expression[] = [];
  for (const conjunct of conjuncts) {
    if (grouped.has(conjunct.expression)) {
      continue;
    }
    const group = groupOf(conjunct, conjuncts);
    if (group === undefined) {
      quantified.push(quantify(conjunct.expression, scope));
      continue;
    }
    for (const member of group.members) {
      grouped.add(member);
    }
    quantified.push(inOneRow({ kind: 'and', args: group.members }, group.join, scope));
  }
  return junction('and', quantified) as Expression;
}

/** All the conjuncts that join the same relation as this one. Undefined if no other does. */
function groupOf(
  conjunct: Conjunct,
  conjuncts: readonly Conjunct[],
): { join: Join; members: Expression[] } | undefined {
  for (const [name, join] of conjunct.joins) {
    if (join === undefined) {
      continue;
    }
    const sharing = conjuncts.filter(({ joins }) => joins.has(name));
    if (sharing.length === 1) {
      continue;
    }
    // `(pets.kind = 'cat' OR age = 1) AND pets.legs = 4`: `age` cannot go inside `pets any (…)`.
    if (sharing.some(({ joins }) => joins.size > 1)) {
      throw entangled(join);
    }
    return { join, members: sharing.map(({ expression }) => expression) };
  }
  return undefined;
}

/** That the expression holds for one row of the join, which may be its row of nulls. */
function inOneRow(expression: Expression, join: Join, scope: Scope): Expression {
  const { path } = join;
  const { origin } = join.test;
  const onChild = mapTests(expression, (test) => ({ ...test, path: test.path.slice(path.length) }));
  const someChild = anyOf(path, quantify(onChild, resolve(scope, path).inner), origin);
  if (!holdsForNulls(expression)) {
    return someChild;
  }
  const noChildren = not(anyOf(path, ALWAYS, origin));
  return { kind: 'or', args: [someChild, noChildren] };
}

/** Adds the rows that the expression reads to `joins`, and returns that. */
function joinsOf(expression: Expression, scope: Scope, joins: Joins = new Map()): Joins {
  if ('arg' in expression) {
    joinsOf(expression.arg, scope, joins);
  } else if ('args' in expression) {
    for (const arg of expression.args) {
      joinsOf(arg, scope, joins);
    }
  } else {
    const join = joinOf(expression, scope);
    const name = join === undefined ? PARENT : dottedName(join.path);
    joins.set(name, join);
  }
  return joins;
}

/** The join that a single condition needs. Undefined if it is about the parent. */
function joinOf(expression: Expression, scope: Scope): Join | undefined {
  if (expression.kind !== 'test' || ACROSS_ROWS.has(expression.op)) {
    return undefined;
  }
  const { manySteps } = resolve(scope, expression.path);
  if (manySteps === undefined) {
    return undefined;
  }
  return { path: expression.path.slice(0, manySteps), test: expression };
}

/** Whether the expression holds for a row of nulls. Its negations must be on its tests. */
function holdsForNulls(expression: Expression): boolean {
  switch (expression.kind) {
    case 'and':
      return expression.args.every(holdsForNulls);
    case 'or':
      return expression.args.some(holdsForNulls);
    case 'not':
      return truthForNull(expression.arg as Test) === false;
    default:
      return truthForNull(expression as Test) === true;
  }
}

/** What a test is in SQL when its field is null. */
function truthForNull(test: Test): boolean | 'unknown' {
  if (test.unknownOnNull) {
    // `a IN ()` is false even for a null.
    const isEmptyList = test.op === 'in' && test.values.length === 0;
    return isEmptyList ? false : 'unknown';
  }
  if (isNullTest(test)) {
    return test.op === 'eq';
  }
  return MATCHES_NULL.has(test.op);
}

function entangled({ path, test }: Join): Error {
  const relation = quote(dottedName(path));
  const message = `Conditions on one row of ${relation} cannot be ANDed across an "or" with other columns. Move the "or" outside.`;
  return errorAt(test.origin, 'ambiguous_quantifier', message);
}
