import type { Limits, Value } from '@filterspec/core';
import { checkSize, Digits, filterError, isRecord, quote, spanOf } from '@filterspec/core/backend';
import { type Source, type Token, wholeOf } from './origin.js';
import { digitsOf } from './plain-values.js';

/** One value with the bracketed steps of its name: the same whether it came flat or nested by a query parser. */
export interface Entry {
  /** The name before any bracket. */
  readonly base: string;
  readonly steps: readonly string[];
  /** Undefined for an empty list. Only an object's values are ever more than text. */
  readonly value: Value | undefined;
  readonly source: Source;
}

/** More than any of the formats has, and an end to an object that contains itself. */
const MAX_STEPS = 8;

export function baseOf(key: string): string {
  const bracket = key.indexOf('[');
  return bracket === -1 ? key : key.slice(0, bracket);
}

/** Whether the step only says that the value is one of a list: `[]` or `[0]`. */
export function isListStep(step: string): boolean {
  return /^\d*$/.test(step);
}

export function namesOf({ steps }: Entry): string[] {
  return steps.filter((step) => !isListStep(step));
}

export function tokenOf({ value, source }: Entry): Token<Value> {
  return { value: value ?? null, origin: wholeOf(source).origin };
}

/** Gathers entries, and refuses them once they pass the size limit together. */
export class EntryList {
  private readonly entries: Entry[] = [];
  private readonly repeats = new Map<string, { index?: number }[]>();
  private readonly texts: string[] = [];
  private units = 0;

  constructor(private readonly limits: Limits) {}

  /** With `asJson`, an object is one value in JSON rather than more steps. */
  add(key: string, value: unknown, asJson: boolean): void {
    const base = baseOf(key);
    if (!/^[^[]*(?:\[[^[\]]*\]){0,8}$/.test(key)) {
      throw malformed(base, `${quote(key)} is not a well-formed name.`);
    }
    const steps = key === base ? [] : key.slice(base.length + 1, -1).split('][');
    // An array right under a key is what a query parser makes of repeating that key.
    for (const item of Array.isArray(value) && value.length > 0 ? value : [value]) {
      this.descend(base, steps, asJson && isRecord(item) ? toJson(item, base) : item);
    }
  }

  /** Counts text that is not an entry's. */
  count(text: string, param: string): void {
    this.texts.push(text);
    this.units += text.length;
    if (this.units > this.limits.inputBytes) {
      checkSize(this.texts, param, this.limits);
    }
  }

  finish(): readonly Entry[] {
    const [first] = this.entries;
    if (first !== undefined) {
      checkSize(this.texts, first.base, this.limits);
    }
    return this.entries;
  }

  private descend(base: string, steps: readonly string[], value: unknown): void {
    if (value === undefined) {
      return;
    }
    if (steps.length > MAX_STEPS) {
      throw malformed(base, `${quote(base)} is nested too deeply.`);
    }
    if (!Array.isArray(value) && !isRecord(value)) {
      this.push(base, steps, scalarOf(value, base));
    } else if (Array.isArray(value) && value.length === 0) {
      this.push(base, steps, undefined);
    } else {
      for (const [step, child] of Object.entries(value)) {
        this.descend(base, [...steps, step], child);
      }
    }
  }

  private push(base: string, steps: readonly string[], value: Value | undefined): void {
    const param = steps.reduce(
      (name, step) => (isListStep(step) ? name : `${name}[${step}]`),
      base,
    );
    const text = digitsOf(value) ?? String(value ?? '');
    const source: Source & { index?: number } = { param, text };
    const earlier = this.repeats.get(param);
    if (earlier === undefined) {
      this.repeats.set(param, [source]);
      this.count(param.slice(base.length), base);
    } else {
      Object.assign(earlier[0] as object, { index: 0 });
      source.index = earlier.push(source) - 1;
    }
    // An empty repeat costs a byte too, or there would be no end to them.
    this.count(text || ' ', base);
    this.entries.push({ base, steps, value, source });
  }
}

function scalarOf(value: unknown, param: string): Value {
  if (value === null || typeof value === 'string' || typeof value === 'boolean') {
    return value;
  }
  if (value instanceof Digits) {
    return { number: value.text };
  }
  if (value instanceof Date && !Number.isNaN(value.getTime())) {
    return value.toISOString();
  }
  if (
    typeof value === 'bigint' ||
    (typeof value === 'number' && Math.abs(value) <= Number.MAX_SAFE_INTEGER)
  ) {
    return { number: String(value) };
  }
  const message =
    typeof value === 'number'
      ? 'This number may have been rounded. Send it as text.'
      : 'This is no value.';
  throw filterError('invalid_value', message, { param, span: spanOf('') });
}

/** Unlike `JSON.stringify`, this keeps every digit of a number. */
function toJson(value: unknown, param: string, depth = 0): string {
  if (depth > MAX_STEPS) {
    throw malformed(param, `${quote(param)} is nested too deeply.`);
  }
  const child = (item: unknown): string => toJson(item, param, depth + 1);
  if (Array.isArray(value)) {
    return `[${value.map(child).join(',')}]`;
  }
  if (isRecord(value)) {
    const members = Object.entries(value).filter(([, item]) => item !== undefined);
    // The qs parser turns a long array into an object keyed by index.
    if (members.length > 0 && members.every(([key]) => /^\d+$/.test(key))) {
      return child(Object.values(value));
    }
    return `{${members.map(([key, item]) => `${JSON.stringify(key)}:${child(item)}`).join(',')}}`;
  }
  const scalar = scalarOf(value, param);
  return digitsOf(scalar) ?? JSON.stringify(scalar);
}

function malformed(param: string, message: string): Error {
  return filterError('syntax', message, { param, span: spanOf('') });
}
