// JSON with a position for each value, which `JSON.parse` cannot give.
import type { Limits, Value } from '@filterspec/core';
import { Host } from '../common/host.js';
import { errorAt, type Source, type Token } from '../common/origin.js';
import { parseSource, parseText } from '../common/parse.js';
import { parse } from './parser.generated.js';

/** A JSON value with its origin. An object is a Map, whose keys have their origins too. */
export type Json = Token<Value | Json[] | Map<Token, Json>>;

/**
 * `{"a":{"$in":[1]}}` is three levels of JSON but one flat condition, so the resource's limit on
 * the depth of a filter does not apply.
 */
const JSON_DEPTH = 8;

const QUOTE_LENGTH = 1;

/** Parses a parameter's value as JSON. Throws `FilterError`. */
export function parseJson(source: Source, limits: Limits): Json {
  return parseSource<Json>(parse, source, { ...limits, depth: JSON_DEPTH });
}

/** A single value. Throws `invalid_value` for an array or an object. */
export function scalarOf(json: Json): Token<Value> {
  if (Array.isArray(json.value) || json.value instanceof Map) {
    const message = 'Expected one value here. A list goes with "$in" or "$nin".';
    throw errorAt(json.origin, 'invalid_value', message);
  }
  return json as Token<Value>;
}

/** The items of an array, or of a string that holds a list as SQL writes one: `"('a','b')"`. */
export function listOf({ value, origin }: Json, limits: Limits): Token<Value>[] {
  if (Array.isArray(value)) {
    return value.map(scalarOf);
  }
  if (typeof value !== 'string') {
    throw errorAt(origin, 'invalid_value', `Expected an array, or a list such as "('a','b')".`);
  }
  const host = new Host(origin.source, limits, origin.start + QUOTE_LENGTH);
  return parseText(parse, value, host, { startRule: 'SqlList' });
}

/** A string, with an origin that leaves out its quotes. Throws `syntax` for any other value. */
export function textOf({ value, origin }: Json): Token {
  if (typeof value !== 'string') {
    throw errorAt(origin, 'syntax', 'Expected a string.');
  }
  const start = origin.start + QUOTE_LENGTH;
  const end = origin.end - QUOTE_LENGTH;
  return { value, origin: { source: origin.source, start, end } };
}
