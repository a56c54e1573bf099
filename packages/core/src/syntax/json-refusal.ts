import { type ErrorCode, Refusal } from '../errors.js';

export type Pointer = readonly (string | number)[];

/** A fault in the JSON form, with the way to it from the root. */
export class JsonRefusal extends Refusal {
  readonly pointer: (string | number)[] = [];
}

export function refuse(
  message: string,
  code: ErrorCode = 'syntax',
  suggestions?: readonly string[],
): JsonRefusal {
  return new JsonRefusal(code, message, suggestions);
}

export function within(key: string | number, error: unknown): unknown {
  if (!(error instanceof Refusal)) {
    return error;
  }
  const located = error instanceof JsonRefusal ? error : refuse(error.message, error.code);
  located.pointer.unshift(key);
  return located;
}

export function readAt<T>(key: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw within(key, error);
  }
}

export function readList<T>(input: unknown, minimum: number, read: (item: unknown) => T): T[] {
  if (!Array.isArray(input)) {
    throw refuse('Expected an array.');
  }
  if (input.length < minimum) {
    throw refuse(`Expected at least ${minimum === 1 ? 'one item' : `${minimum} items`}.`);
  }
  const items: T[] = [];
  try {
    while (items.length < input.length) {
      items.push(read(input[items.length]));
    }
  } catch (error) {
    throw within(items.length, error);
  }
  return items;
}
