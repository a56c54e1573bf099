// What the six formats that became plain SQL have in common.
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

export interface LikeOptions {
  /** Whether the operators that were SQL's `LIKE` ignore case. Default: true. */
  readonly caseless?: boolean;
}

export type LikeOperators = (op: 'like' | 'contains' | 'startswith' | 'endswith') => TestOperator;

export type ValueReader = (value: Value, type: FieldType | undefined, test: Test) => Value;

const NULL_SAFE = /^(?:blank|present|missing|has|has_\w+|within)$/;

export function likeOperators({ caseless = true }: LikeOptions): LikeOperators {
  return (op) => (caseless ? `i${op}` : op);
}

/** The filter that returns what the conditions, ANDed, return in SQL. */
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
  const expression = mapTests(written, (test) => {
    const { path, type } = resolve(request.scope, qualify(request.resource, test.path));
    const values = test.values.map(({ value, origin }) => ({
      value: sqlTime(readValue(value, type, test), type),
      origin,
    }));
    const unknownOnNull = test.unknownOnNull ?? !(isNullTest(test) || NULL_SAFE.test(test.op));
    return { ...test, path, values, unknownOnNull };
  });
  return request.filter(asJoin(expression, request.scope));
}

/** Bounds the work before the binder counts, since an alias can bring a long list in many times. */
function checkCounts(
  expression: Expression,
  limits: Limits,
  counts: { conditions: number; values: number },
): void {
  if ('arg' in expression) {
    checkCounts(expression.arg, limits, counts);
  }
  if ('args' in expression) {
    for (const arg of expression.args) {
      checkCounts(arg, limits, counts);
    }
  }
  if (!('values' in expression)) {
    return;
  }
  counts.conditions++;
  counts.values += expression.values.length;
  for (const limit of ['conditions', 'values'] as const) {
    if (counts[limit] <= limits[limit]) {
      continue;
    }
    throw errorAt(expression.origin, 'limit_exceeded', LIMIT_MESSAGES[limit](limits[limit]));
  }
}
