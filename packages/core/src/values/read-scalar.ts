import { invalidValue } from '../errors.js';
import type { Value } from '../syntax/ast.js';
import { rulesOf } from './field-types/index.js';
import type { Clock } from './read-time.js';
import type { Scalar, ValueType } from './types.js';

/** Converts a literal to a canonical value of the type. Throws a `Refusal` if it does not fit. */
export function readScalar(type: ValueType, value: Value, clock: Clock): Scalar {
  if (value === null) {
    throw invalidValue('null is no value to compare with. Use "is null" or "is not null".');
  }
  return rulesOf(type).readLiteral(value, type, clock);
}
