import type { TestOperator } from '../common/expression.js';

/** The option that the formats with SQL's `LIKE` share. */
export interface LikeOptions {
  /**
   * Whether the operators that were SQL's `LIKE` ignore case. If they do, a field must allow the
   * caseless native operator: `ilike` and not `like`, say. Default: true.
   */
  readonly caseless?: boolean;
}

const CASELESS = {
  like: 'ilike',
  contains: 'icontains',
  startswith: 'istartswith',
  endswith: 'iendswith',
} as const;

/** Gives the native operator for a text match: the one named, or its caseless form. */
export type LikeOperators = (op: keyof typeof CASELESS) => TestOperator;

/** Applies the option `caseless`. */
export function likeOperators({ caseless = true }: LikeOptions): LikeOperators {
  return (op) => (caseless ? CASELESS[op] : op);
}
