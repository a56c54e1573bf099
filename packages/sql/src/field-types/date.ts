import type { Scalar } from '@filterspec/core/backend';
import type { Bound } from '../dialects/expression.js';
import { timeText } from '../sql.js';
import { amongBounds, exactBound } from './common.js';
import type { SqlFieldType } from './field-type.js';

function boundOf(date: Scalar): Bound {
  return exactBound(timeText(date as string));
}

/** Days, without a time or a zone. */
export const dateType: SqlFieldType = {
  bound: (_target, _type, scalar) => boundOf(scalar),
  grouped: ({ dialect }, expression) => dialect.ordered(expression),
  among: ({ dialect }, expression, scalars) =>
    amongBounds(dialect.ordered(expression), scalars.map(boundOf)),
};
