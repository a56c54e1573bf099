import { type ErrorCode, Refusal } from '../errors.js';

/** The keys and indexes that lead from the root of a tree to one of its parts. */
export type Pointer = readonly (string | number)[];

/**
 * A fault in the JSON form. Its pointer starts empty, and each reader that it is thrown through
 * adds a key, so valid input pays nothing for positions.
 */
export class JsonRefusal extends Refusal {
  readonly pointer: (string | number)[] = [];
}

/** Makes a `JsonRefusal` of the value being read. The default code is `syntax`. */
export function refuse(
  message: string,
  code: ErrorCode = 'syntax',
  suggestions?: readonly string[],
): JsonRefusal {
  return new JsonRefusal(code, message, suggestions);
}

/**
 * Records that a refusal arose under `key`, and gives it back to throw. Other errors pass as they
 * are.
 */
export function within(key: string | number, error: unknown): unknown {
  if (!(error instanceof Refusal)) {
    return error;
  }
  const located = error instanceof JsonRefusal ? error : refuse(error.message, error.code);
  located.pointer.unshift(key);
  return located;
}

/** Runs `read`, and places what it refuses under `key`. */
export function readAt<T>(key: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw within(key, error);
  }
}

/** Reads an array of at least `minimum` items, and places a refusal at the index of its item. */
export function readList<T>(input: unknown, minimum: number, read: (item: unknown) => T): T[] {
  if (!Array.isArray(input)) {
    throw refuse('Expected an array.');
  }
  if (input.length < minimum) {
    const amount = minimum === 1 ? 'one item' : `${minimum} items`;
    throw refuse(`Expected at least ${amount}.`);
  }
  const items: T[] = [];
  for (let index = 0; index < input.length; index++) {
    try {
      items.push(read(input[index]));
    } catch (error) {
      throw within(index, error);
    }
  }
  return items;
}
