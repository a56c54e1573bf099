import type { Limits, Value } from '@filterspec/core';
import { errorAt, type Source, type Token } from '../common/origin.js';
import { Host, parseSource, parseText } from '../common/parse.js';
import { parse } from './parser.generated.js';

export type Json = Token<Value | Json[] | Map<Token, Json>>;

/** A condition is an object of objects of arrays. That is no nesting of the filter, so it has its own limit. */
const JSON_DEPTH = 8;

export function parseJson(source: Source, limits: Limits): Json {
  return parseSource<Json>(parse, source, { ...limits, depth: JSON_DEPTH });
}

export function scalarOf(json: Json): Token<Value> {
  if (!Array.isArray(json.value) && !(json.value instanceof Map)) {
    return json as Token<Value>;
  }
  throw errorAt(
    json.origin,
    'invalid_value',
    'Expected one value here. A list goes with "$in" or "$nin".',
  );
}

/** An array, or a string that holds a list as SQL writes one. */
export function listOf({ value, origin }: Json, limits: Limits): Token<Value>[] {
  if (Array.isArray(value)) {
    return value.map(scalarOf);
  }
  if (typeof value !== 'string') {
    throw errorAt(origin, 'invalid_value', `Expected an array, or a list such as "('a','b')".`);
  }
  const host = new Host(origin.source, limits, origin.start + 1);
  return parseText(parse, value, host, { startRule: 'SqlList' });
}

export function textOf({ value, origin }: Json): Token {
  if (typeof value !== 'string') {
    throw errorAt(origin, 'syntax', 'Expected a string.');
  }
  return { value, origin: { source: origin.source, start: origin.start + 1, end: origin.end - 1 } };
}
