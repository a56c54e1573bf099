import { printFilter, type Value } from '@filterspec/core';
import type { TypeDescription } from '@filterspec/http';
import { tryParse } from '../api.js';

/** What is in an input, and what that means. An empty input means nothing yet. */
export interface Entry {
  readonly text: string;
  readonly value?: Value;
}

export function entryOf(value: Value): Entry {
  const text =
    typeof value === 'string'
      ? value
      : printFilter({ op: 'lt', field: ['x'], value }).slice('x lt '.length);
  return { text, value };
}

/** Text stays text. For other types, a number, a keyword or a relative time is read as the language reads it. */
export function readEntry(text: string, { type }: TypeDescription): Entry {
  if (text === '') {
    return { text };
  }
  const parsed = type === 'string' || type === 'enum' ? undefined : tryParse(`x lt ${text}`);
  return { text, value: parsed?.op === 'lt' ? parsed.value : text };
}

export function membersOf({ type, values }: TypeDescription): readonly string[] | undefined {
  return type === 'boolean' ? ['true', 'false'] : values;
}
