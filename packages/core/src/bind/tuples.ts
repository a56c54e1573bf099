import { invalidValue, quote, Refusal } from '../errors.js';
import { groupBy } from '../group-by.js';
import type { Path, TupleNode, Value } from '../syntax/ast.js';
import { valuesIn } from '../syntax/node-shapes.js';
import { printOperand, printValue } from '../syntax/print.js';
import type { Binder } from './binder.js';
import { checkOperator } from './check-operator.js';
import { checkJsonPlace } from './json-place.js';
import { and, FALSE, not, or, TRUE } from './logic.js';
import { resolveOperand } from './operand.js';
import { anyOf, equalTo } from './operators/comparison.js';
import type { Condition } from './plan.js';
import type { Environment } from './resolve.js';
import { singleValue, type ValueTarget } from './target.js';
import { through } from './through.js';

interface Cell {
  readonly text: string;
  readonly condition: Condition;
}

const LONG_LIST = 100;

/** `(a, b) in ((1, 2), (3, 4))` is `a eq 1 and b eq 2 or a eq 3 and b eq 4`. */
export function bindTuples(binder: Binder, env: Environment, node: TupleNode): Condition {
  binder.count(node, 1, valuesIn(node));
  if (node.fields.length > binder.limits.terms) {
    binder.report(
      new Refusal('limit_exceeded', `A tuple has more than ${binder.limits.terms} fields.`),
      node,
    );
    return FALSE;
  }
  const targets = node.fields.map((path, i) =>
    binder.attempt(node, ['fields', i], () => resolveMember(binder, env, path)),
  );
  if (!targets.every((target) => target !== undefined)) {
    return FALSE;
  }
  // Each row costs a subquery for each related field, and a range for each datetime.
  const costly = targets.filter(
    ({ hops, subject }) => hops.length > 0 || subject.type.type === 'datetime',
  );
  binder.countAs(node, costly.length * node.rows.length);

  const rows = node.rows.map((row, r): Cell[] => {
    if (row.length !== targets.length) {
      binder.report(invalidValue(`This needs ${targets.length} values.`), node, ['rows', r]);
    }
    return targets.map(({ subject }, i) => {
      const value: Value = row[i] ?? null;
      const condition = binder.attempt(node, ['rows', r, i], () => equalTo(binder, subject, value));
      return { text: printValue(value), condition: condition ?? FALSE };
    });
  });
  // A long list is tested last, on the rows that an index on the first field has left.
  const [first] = targets as [ValueTarget];
  const firsts =
    rows.length > LONG_LIST && first.hops.length === 0
      ? anyOf(rows.map((row) => (row[0] as Cell).condition))
      : TRUE;
  const condition = and([firsts, matchRows(targets, rows, 0)]);
  return node.not ? not(condition) : condition;
}

function resolveMember(binder: Binder, env: Environment, path: Path): ValueTarget {
  const target = resolveOperand(binder, env, path);
  singleValue(target, path);
  const value = target as ValueTarget;
  if (value.subject.type.type === 'array') {
    throw new Refusal('operator_not_allowed', `${quote(printOperand(path))} is an array.`);
  }
  checkJsonPlace(binder, value);
  checkOperator(binder, { op: 'in', field: path, values: [] }, value, 'in');
  return value;
}

/** Rows that share their first values share those conditions, and the last field is one `in`. */
function matchRows(
  targets: readonly ValueTarget[],
  rows: readonly (readonly Cell[])[],
  column: number,
): Condition {
  const { hops } = targets[column] as ValueTarget;
  const cellOf = (row: readonly Cell[]): Cell => row[column] as Cell;
  if (column === targets.length - 1) {
    return through(hops, anyOf(rows.map((row) => cellOf(row).condition)));
  }
  const branches = groupBy(rows, (row) => cellOf(row).text);
  return or(
    [...branches.values()].map((branch) =>
      and([
        through(hops, cellOf(branch[0] as Cell[]).condition),
        matchRows(targets, branch, column + 1),
      ]),
    ),
  );
}
