// Six of the formats come from Ruby gems that wrote plain SQL. This gives their conditions the
// meaning that they had there: SQL's nulls, times, table names and joins.
import type { FieldType, Filter, Limits, Value } from '@filterspec/core';
import { LIMIT_MESSAGES } from '@filterspec/core/backend';
import {
  type Expression,
  isNullTest,
  junction,
  mapTests,
  type Test,
  type TestOperator,
} from '../common/expression.js';
import { errorAt } from '../common/origin.js';
import type { Request } from '../common/request.js';
import { resolve } from '../common/resolve.js';
import { asJoin } from './join.js';
import { qualify } from './qualify.js';
import { sqlTime } from './sql-time.js';

/** A format's own reading of a value, once the type of its field is known. */
export type ValueReader = (value: Value, type: FieldType | undefined, test: Test) => Value;

interface Counts {
  conditions: number;
  values: number;
}

/** These are no SQL comparisons, so they keep their native meaning for a null field. */
const NEVER_UNKNOWN: ReadonlySet<TestOperator> = new Set([
  'blank',
  'present',
  'missing',
  'has',
  'has_any',
  'has_all',
  'has_key',
  'has_any_keys',
  'has_all_keys',
  'within',
]);

/** The native filter for the rows that the conditions, ANDed, would return in SQL. */
export function sqlFilter(
  request: Request,
  conditions: readonly (Expression | undefined)[],
  readValue: ValueReader = (value) => value,
): Filter | undefined {
  const written = junction('and', conditions);
  if (written === undefined) {
    return undefined;
  }
  checkCounts(written, request.limits, { conditions: 0, values: 0 });
  const expression = mapTests(written, (test) => asSqlTest(test, request, readValue));
  return request.filter(asJoin(expression, request.scope));
}

function asSqlTest(test: Test, request: Request, readValue: ValueReader): Test {
  const { path, type } = resolve(request.scope, qualify(request.resource, test.path));
  const values = test.values.map(({ value, origin }) => ({
    value: sqlTime(readValue(value, type, test), type),
    origin,
  }));
  const isComparison = !isNullTest(test) && !NEVER_UNKNOWN.has(test.op);
  return { ...test, path, values, unknownOnNull: test.unknownOnNull ?? isComparison };
}

/**
 * Enforces the limits before the translation, though the binder does so after it. A short
 * filterparams binding such as `a|a|a|…` repeats all of the list in `a` at each mention.
 */
function checkCounts(expression: Expression, limits: Limits, counts: Counts): void {
  switch (expression.kind) {
    case 'not':
    case 'is-true':
      checkCounts(expression.arg, limits, counts);
      break;
    case 'and':
    case 'or':
      for (const arg of expression.args) {
        checkCounts(arg, limits, counts);
      }
      break;
    case 'test':
    case 'scope':
      counts.conditions++;
      counts.values += expression.values.length;
      for (const limit of ['conditions', 'values'] as const) {
        if (counts[limit] > limits[limit]) {
          throw errorAt(expression.origin, 'limit_exceeded', LIMIT_MESSAGES[limit](limits[limit]));
        }
      }
      break;
  }
}
