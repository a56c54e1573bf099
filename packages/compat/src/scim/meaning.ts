// What SCIM's operators mean depends on the attribute: its type, its case rule, and whether it has many values.
import { parseTime } from '@filterspec/core/backend';
import {
  ALWAYS,
  anyOf,
  type Expression,
  negatedIf,
  not,
  onSomeElement,
  retest,
  type Test,
  type TestOperator,
} from '../common/expression.js';
import type { Token } from '../common/origin.js';
import { allows, memberOf, resolve, type Scope, type Target } from '../common/resolve.js';

interface Context {
  readonly scope: Scope;
  /** The attributes entered so far. */
  readonly outer: readonly Token[];
  readonly isCaseExact: (path: string) => boolean;
}

export function interpret(expression: Expression, context: Context): Expression {
  if ('arg' in expression) {
    return { ...expression, arg: interpret(expression.arg, context) };
  }
  if ('args' in expression) {
    return { ...expression, args: expression.args.map((arg) => interpret(arg, context)) };
  }
  if (expression.kind === 'test') {
    return interpretTest(expression, context);
  }
  if (!('where' in expression)) {
    return expression;
  }
  const { path, inner } = resolve(context.scope, expression.path, true);
  return { ...expression, path, where: interpret(expression.where, inside(context, path, inner)) };
}

function inside(context: Context, path: readonly Token[], scope: Scope): Context {
  return { ...context, scope, outer: [...context.outer, ...path] };
}

function interpretTest(written: Test, context: Context): Expression {
  const { scope } = context;
  const isElement = scope.element !== undefined && scope.element !== 'json';
  const isOwnValue =
    isElement && written.path.length === 1 && written.path[0]?.value.toLowerCase() === 'value';
  const target = resolve(scope, isOwnValue ? [] : written.path, true);
  const test = { ...written, path: target.path };
  const { op, origin, path } = test;
  const isNull = test.values[0]?.value === null;

  // One of many values is enough, even for `ne`.
  if (target.manySteps !== undefined) {
    const [outer, rest] = [path.slice(0, target.manySteps), path.slice(target.manySteps)];
    const where = interpretTest(
      { ...test, path: rest },
      inside(context, outer, resolve(scope, outer).inner),
    );
    if (where.kind === 'test' && where.op !== 'ne') {
      return { ...where, path: [...outer, ...where.path] };
    }
    return anyOf(outer, where, origin);
  }
  const isMultiValued = target.type === 'array' || target.relation?.many === true;
  if (isMultiValued && (op === 'present' || (isNull && (op === 'eq' || op === 'ne')))) {
    return negatedIf(op === 'eq', anyOf(path, ALWAYS, origin));
  }
  if (target.type === 'array') {
    const where = interpretTest({ ...test, path: [] }, inside(context, path, target.inner));
    return where.kind === 'test' ? onSomeElement({ ...where, path }) : anyOf(path, where, origin);
  }
  const value =
    target.relation &&
    op !== 'present' &&
    !isNull &&
    memberOf(target.relation.join().target, 'value', true);
  if (value) {
    return interpretTest({ ...test, path: [...path, { value: value.name, origin }] }, context);
  }

  if (op === 'present') {
    return isPresent(test, target);
  }
  const name = [...context.outer, ...path].map((step) => step.value).join('.');
  return isText(test, target) && !context.isCaseExact(name) ? caseless(test) : test;
}

/** Only the empty string is empty, where `is present` takes spaces for blank too. */
function isPresent(test: Test, target: Target): Expression {
  if (target.type !== 'string' || !allows(target, 'present', 'in')) {
    return test;
  }
  return not(retest(test, 'in', null, ''));
}

function isText({ values }: Test, { type, relation }: Target): boolean {
  const value = values[0]?.value;
  if (typeof value !== 'string' || relation !== undefined) {
    return false;
  }
  return type === undefined
    ? parseTime(value) === undefined
    : ['string', 'enum', 'json'].includes(type);
}

function caseless(test: Test): Expression {
  if (test.op === 'eq' || test.op === 'ne') {
    return negatedIf(test.op === 'ne', { ...test, op: 'ieq' });
  }
  return /^(?:contains|startswith|endswith)$/.test(test.op)
    ? { ...test, op: `i${test.op}` as TestOperator }
    : test;
}
