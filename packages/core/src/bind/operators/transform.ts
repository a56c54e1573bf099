import { FilterError, invalidValue, quote, Refusal } from '../../errors.js';
import { rulesOf } from '../../values/field-types/index.js';
import { readScalar } from '../../values/read-scalar.js';
import type { Clock } from '../../values/read-time.js';
import { toNative, tryCanonical } from '../../values/stored.js';
import type { Scalar, Transform, ValueType } from '../../values/types.js';

/** A canonical value is never relative to now or to a zone, so any clock can read it. */
const ANY_CLOCK: Clock = { zone: 'UTC', now: 0 };

/**
 * Passes a user's value through the field's transform, if it has one. Throws a `Refusal` if the
 * transform throws, rounds a number, or gives what the column cannot hold.
 */
export function toStored(type: ValueType, value: Scalar): Scalar {
  const { transform } = type;
  if (transform === undefined) {
    return value;
  }
  const result = callTransform(transform, value);
  const stored = tryCanonical(type, result) as Scalar | null | undefined;
  if (stored === undefined || stored === null || !isValidLiteral(type, stored)) {
    throw notAValue(value);
  }
  if (wasRounded(transform, value, result)) {
    throw notAValue(value);
  }
  return stored;
}

function callTransform(transform: Transform, value: Scalar): unknown {
  try {
    return transform.to(toNative(transform.api, value));
  } catch (error) {
    // Only a `FilterError` has a message that is meant for users.
    if (error instanceof FilterError) {
      throw invalidValue(error.message);
    }
    throw notAValue(value);
  }
}

/** A transform's result goes to the database, so it must pass the checks that a literal must. */
function isValidLiteral(type: ValueType, stored: Scalar): boolean {
  try {
    readScalar(type, String(stored), ANY_CLOCK);
    return true;
  } catch (error) {
    if (error instanceof Refusal) {
      return false;
    }
    throw error;
  }
}

/** If `to` rounded 19.995 to 2000 cents, `eq 19.995` would find the rows that show 20.00. */
function wasRounded(transform: Transform, value: Scalar, result: unknown): boolean {
  if (!rulesOf(transform.api).isNumber || transform.from === undefined) {
    return false;
  }
  return tryCanonical(transform.api, transform.from(result)) !== value;
}

function notAValue(value: Scalar): Refusal {
  return invalidValue(`${quote(String(value))} is not a value of this field.`);
}
