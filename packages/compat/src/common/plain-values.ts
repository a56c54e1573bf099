// Parameters whose value needs no grammar: a flag, a number or a single word.
import type { Value } from '@filterspec/core';
import { quote } from '@filterspec/core/backend';
import { errorAt, type Source, wholeOf } from './origin.js';

const TRUE = /^(?:true|1)$/i;
const FALSE = /^(?:false|0)$/i;

/** Whether the value is empty or only spaces, as that of an unfilled form field is. */
export function isBlank(source: Source): boolean {
  return source.text.trim() === '';
}

/** The value of a parameter that takes one. Throws `invalid_value` if its repeats differ. */
export function onlyValue(sources: readonly Source[]): Source | undefined {
  const [first] = sources;
  const different = sources.find(({ text }) => text !== first?.text);
  if (different !== undefined) {
    const message = `${quote(different.param)} is given more than once.`;
    throw errorAt(wholeOf(different).origin, 'invalid_value', message);
  }
  return first;
}

/** Reads `true`, `1`, `false` or `0`, in any case. Throws `invalid_value` for anything else. */
export function flagOf(source: Source): boolean {
  const text = source.text.trim();
  if (TRUE.test(text)) {
    return true;
  }
  if (FALSE.test(text)) {
    return false;
  }
  throw badValue(source, 'true or false');
}

/** The error for a value of the wrong kind. `wanted` is the right one, such as "true or false". */
export function badValue(source: Source, wanted: string): Error {
  const message = `${quote(source.param)} takes ${wanted}, not ${quote(source.text)}.`;
  return errorAt(wholeOf(source).origin, 'invalid_value', message);
}

/** The text of a number literal, or undefined for any other value. */
export function digitsOf(value: Value | undefined): string | undefined {
  if (typeof value === 'object' && value !== null && 'number' in value) {
    return value.number;
  }
  return undefined;
}
