import { FilterError, invalidValue, quote, Refusal } from '../../errors.js';
import { readScalar } from '../../values/read-scalar.js';
import { toNative, tryCanonical } from '../../values/stored.js';
import type { Scalar, ValueType } from '../../values/types.js';

/** Passes a user's value through the field's transform. A transform refuses a value by throwing. */
export function toStored(type: ValueType, value: Scalar): Scalar {
  const { transform } = type;
  if (transform === undefined) {
    return value;
  }
  const refusal = (): Refusal =>
    invalidValue(`${quote(String(value))} is not a value of this field.`);
  let result: unknown;
  try {
    result = transform.to(toNative(transform.api, value));
  } catch (error) {
    throw error instanceof FilterError ? invalidValue(error.message) : refusal();
  }
  const stored = tryCanonical(type, result) as Scalar | null | undefined;
  if (stored === undefined || stored === null) {
    throw refusal();
  }
  try {
    // The result goes to the database, so it must pass what a literal must.
    readScalar(type, String(stored), { zone: 'UTC', now: 0 });
  } catch (error) {
    throw error instanceof Refusal ? refusal() : error;
  }
  // Rounding 19.995 to whole cents would change what `gt` and `eq` mean.
  const isNumeric = ['integer', 'decimal', 'float'].includes(transform.api.type);
  if (
    isNumeric &&
    transform.from !== undefined &&
    tryCanonical(transform.api, transform.from(result)) !== value
  ) {
    throw refusal();
  }
  return stored;
}
