import { printFilter, type Value } from '@filterspec/core';
import type { TypeDescription } from '@filterspec/http';
import { tryParse } from '../api.js';

/** What is in an input, and what that means. An empty input means nothing yet. */
export interface Entry {
  readonly text: string;
  readonly value?: Value;
}

/** The core prints and parses whole filters only, so a lone value is put after this. */
const CONDITION_START = 'x lt ';

/** The entry that shows a value. A string is shown without quotes. */
export function entryOf(value: Value): Entry {
  if (typeof value === 'string') {
    return { text: value, value };
  }
  const condition = printFilter({ op: 'lt', field: ['x'], value });
  return { text: condition.slice(CONDITION_START.length), value };
}

/**
 * The entry for what was typed. For a string or an enum, that is the text itself. For other types,
 * `12`, `true` and `2 weeks ago` are read as a filter reads them.
 */
export function readEntry(text: string, { type }: TypeDescription): Entry {
  if (text === '') {
    return { text };
  }
  if (type === 'string' || type === 'enum') {
    return { text, value: text };
  }
  const parsed = tryParse(CONDITION_START + text);
  return { text, value: parsed?.op === 'lt' ? parsed.value : text };
}

/** Every value of a type that has few, for a drop-down list. */
export function membersOf({ type, values }: TypeDescription): readonly string[] | undefined {
  return type === 'boolean' ? ['true', 'false'] : values;
}
