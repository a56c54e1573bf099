import { invalidValue, quote, Refusal } from '../errors.js';
import { groupBy } from '../group-by.js';
import type { Path, TupleNode } from '../syntax/ast.js';
import { valuesIn } from '../syntax/node-shapes.js';
import { printOperand, printValue } from '../syntax/print.js';
import { rulesOf } from '../values/field-types/index.js';
import type { Binder } from './binder.js';
import { checkOperator } from './check-operator.js';
import { checkJsonPlace } from './json-place.js';
import { and, FALSE, not, or, TRUE } from './logic.js';
import { resolveOperand } from './operand.js';
import { anyOf, equalTo } from './operators/comparison.js';
import type { Condition } from './plan.js';
import type { Environment } from './resolve.js';
import { singleTarget, type ValueTarget } from './target.js';
import { through } from './through.js';

/** The test of one field against one value of a row. */
interface Equality {
  /** The value as it was written, by which rows that share it are found. */
  readonly text: string;
  readonly condition: Condition;
}

type BoundRow = readonly Equality[];

/** A list with more rows than this gets a test of its first field alone. */
const LONG_LIST = 100;

/** `(a, b) in ((1, 2), (3, 4))` is `a eq 1 and b eq 2 or a eq 3 and b eq 4`. */
export function bindTuples(binder: Binder, env: Environment, node: TupleNode): Condition {
  binder.count(node, 1, valuesIn(node));
  if (node.fields.length > binder.limits.terms) {
    const message = `A tuple has more than ${binder.limits.terms} fields.`;
    binder.report(new Refusal('limit_exceeded', message), node);
    return FALSE;
  }
  const targets = node.fields.map((path, i) =>
    binder.attempt(node, ['fields', i], () => resolveMember(binder, env, path)),
  );
  if (!targets.every((target) => target !== undefined)) {
    return FALSE;
  }
  binder.countAs(node, targets.filter(isCostly).length * node.rows.length);

  const rows = bindRows(binder, node, targets);
  const condition = and([firstFieldTest(targets, rows), matchRows(targets, rows, 0)]);
  return node.not ? not(condition) : condition;
}

function resolveMember(binder: Binder, env: Environment, path: Path): ValueTarget {
  const target = singleTarget(resolveOperand(binder, env, path), path);
  if (target.subject.type.type === 'array') {
    throw new Refusal('operator_not_allowed', `${quote(printOperand(path))} is an array.`);
  }
  checkJsonPlace(binder, target);
  checkOperator(binder, { op: 'in', field: path, values: [] }, target, 'in');
  return target;
}

/** In each row, a related field costs a subquery, and a datetime can cost a range. */
function isCostly({ hops, subject }: ValueTarget): boolean {
  return hops.length > 0 || rulesOf(subject.type).readRange !== undefined;
}

function bindRows(binder: Binder, node: TupleNode, targets: readonly ValueTarget[]): BoundRow[] {
  return node.rows.map((row, rowIndex) => {
    if (row.length !== targets.length) {
      binder.report(invalidValue(`This needs ${targets.length} values.`), node, ['rows', rowIndex]);
    }
    return targets.map(({ subject }, column) => {
      const value = row[column] ?? null;
      const pointer = ['rows', rowIndex, column];
      const condition = binder.attempt(node, pointer, () => equalTo(binder, subject, value));
      return { text: printValue(value), condition: condition ?? FALSE };
    });
  });
}

/**
 * For a long list, `a in (1, 3, …)`. It adds no meaning, but an index on `a` can serve it, so that
 * the long `or` is tested only on the rows that are left.
 */
function firstFieldTest(targets: readonly ValueTarget[], rows: readonly BoundRow[]): Condition {
  const first = targets[0] as ValueTarget;
  if (rows.length <= LONG_LIST || first.hops.length > 0) {
    return TRUE;
  }
  return anyOf(rows.map((row) => (row[0] as Equality).condition));
}

/**
 * Matches the fields from `column` on. Rows with the same value there share its test, and the last
 * field is one `in`: `((1, 2), (1, 3))` is `a eq 1 and b in (2, 3)`.
 */
function matchRows(
  targets: readonly ValueTarget[],
  rows: readonly BoundRow[],
  column: number,
): Condition {
  const { hops } = targets[column] as ValueTarget;
  const equalityIn = (row: BoundRow): Equality => row[column] as Equality;
  if (column === targets.length - 1) {
    return through(hops, anyOf(rows.map((row) => equalityIn(row).condition)));
  }
  const branches: Condition[] = [];
  for (const alike of groupBy(rows, (row) => equalityIn(row).text).values()) {
    const shared = through(hops, equalityIn(alike[0] as BoundRow).condition);
    branches.push(and([shared, matchRows(targets, alike, column + 1)]));
  }
  return or(branches);
}
