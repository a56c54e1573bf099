import type { Value } from '@filterspec/core';
import { quote } from '@filterspec/core/backend';
import { errorAt, type Source, wholeOf } from './origin.js';

export function onlyValue(sources: readonly Source[]): Source | undefined {
  const other = sources.find(({ text }) => text !== sources[0]?.text);
  if (other === undefined) {
    return sources[0];
  }
  throw errorAt(
    wholeOf(other).origin,
    'invalid_value',
    `${quote(other.param)} is given more than once.`,
  );
}

export function flagOf(source: Source): boolean {
  if (/^(?:true|1|false|0)$/i.test(source.text.trim())) {
    return /t|1/i.test(source.text);
  }
  throw badValue(source, 'true or false');
}

export function badValue(source: Source, wanted: string): Error {
  const message = `${quote(source.param)} takes ${wanted}, not ${quote(source.text)}.`;
  return errorAt(wholeOf(source).origin, 'invalid_value', message);
}

export function digitsOf(value: Value | undefined): string | undefined {
  return typeof value === 'object' && value !== null && 'number' in value
    ? value.number
    : undefined;
}
