// Flattens parameters into entries, whether they came as a query string or as nested objects.
import type { Limits, Value } from '@filterspec/core';
import { checkSize, Digits, filterError, isRecord, quote, spanOf } from '@filterspec/core/backend';
import { baseOf, type Entry, isListStep } from './entries.js';
import type { Source } from './origin.js';
import { digitsOf } from './plain-values.js';

/** Deeper than any of the formats nests. It also ends the descent into an object with a cycle. */
const MAX_STEPS = 8;

/** A base, and then nothing but up to `MAX_STEPS` pairs of brackets. */
const WELL_FORMED_KEY = new RegExp(String.raw`^[^[]*(?:\[[^[\]]*\]){0,${MAX_STEPS}}$`);

/** A source only gets its index once a second value shows that its parameter is repeated. */
type OpenSource = Source & { index?: number };

/** Gathers entries. Throws `limit_exceeded` once together they pass the limit on input bytes. */
export class EntryList {
  private readonly entries: Entry[] = [];
  private readonly sourcesByParam = new Map<string, [OpenSource, ...OpenSource[]]>();
  private readonly countedTexts: string[] = [];
  private countedLength = 0;

  constructor(private readonly limits: Limits) {}

  /** With `asJson`, an object becomes one entry of JSON text instead of one for each member. */
  add(key: string, value: unknown, asJson: boolean): void {
    const base = baseOf(key);
    if (!WELL_FORMED_KEY.test(key)) {
      throw malformed(base, `${quote(key)} is not a well-formed name.`);
    }
    const steps = stepsOf(key, base);
    // A query parser turns `a=1&a=2` into `{ a: ['1', '2'] }`, so these items get no list step.
    const isRepeated = Array.isArray(value) && value.length > 0;
    const items: readonly unknown[] = isRepeated ? value : [value];
    for (const item of items) {
      if (asJson && isRecord(item)) {
        this.descend(base, steps, toJson(item, base));
      } else {
        this.descend(base, steps, item);
      }
    }
  }

  /** Counts text against the size limit. Native parameters share that limit with the entries. */
  count(text: string, param: string): void {
    this.countedTexts.push(text);
    this.countedLength += text.length;
    // A text has at least as many UTF-8 bytes as UTF-16 units, so this stops a huge input early
    // and cheaply. `finish` makes the exact check.
    if (this.countedLength > this.limits.inputBytes) {
      checkSize(this.countedTexts, param, this.limits);
    }
  }

  /** The entries, in the order of the input. */
  finish(): readonly Entry[] {
    const [first] = this.entries;
    if (first !== undefined) {
      checkSize(this.countedTexts, first.base, this.limits);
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
    const param = reportedName(base, steps);
    const text = digitsOf(value) ?? String(value ?? '');
    const source: OpenSource = { param, text };
    const earlier = this.sourcesByParam.get(param);
    if (earlier === undefined) {
      this.sourcesByParam.set(param, [source]);
      // The bracketed part of a name is the user's text too.
      this.count(param.slice(base.length), base);
    } else {
      earlier[0].index = 0;
      source.index = earlier.length;
      earlier.push(source);
    }
    // An empty value counts as one byte, or `a=&a=&…` could go on without limit.
    this.count(text || ' ', base);
    this.entries.push({ base, steps, value, source });
  }
}

/** `a[b][c]` has the steps `b` and `c`. */
function stepsOf(key: string, base: string): string[] {
  if (key === base) {
    return [];
  }
  return key.slice(base.length + 1, -1).split('][');
}

/** The name that errors give. It has no list steps, so `a[0]` and `a[1]` are repeats of `a`. */
function reportedName(base: string, steps: readonly string[]): string {
  let name = base;
  for (const step of steps) {
    if (!isListStep(step)) {
      name += `[${step}]`;
    }
  }
  return name;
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
  if (typeof value === 'bigint') {
    return { number: String(value) };
  }
  if (typeof value !== 'number') {
    throw invalid(param, 'This is no value.');
  }
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER) {
    return { number: String(value) };
  }
  throw invalid(param, 'This number may have been rounded. Send it as text.');
}

/** Unlike `JSON.stringify`, this writes a `bigint` or `Digits` as a number, with every digit. */
function toJson(value: unknown, param: string, depth = 0): string {
  if (depth > MAX_STEPS) {
    throw malformed(param, `${quote(param)} is nested too deeply.`);
  }
  const childJson = (child: unknown): string => toJson(child, param, depth + 1);
  if (Array.isArray(value)) {
    return `[${value.map(childJson).join(',')}]`;
  }
  if (!isRecord(value)) {
    const scalar = scalarOf(value, param);
    return digitsOf(scalar) ?? JSON.stringify(scalar);
  }
  const members = Object.entries(value).filter(([, child]) => child !== undefined);
  // The qs parser turns a long array into an object keyed by index.
  const wasArray = members.length > 0 && members.every(([key]) => /^\d+$/.test(key));
  if (wasArray) {
    return childJson(Object.values(value));
  }
  const pairs = members.map(([key, child]) => `${JSON.stringify(key)}:${childJson(child)}`);
  return `{${pairs.join(',')}}`;
}

function malformed(param: string, message: string): Error {
  return filterError('syntax', message, { param, span: spanOf('') });
}

function invalid(param: string, message: string): Error {
  return filterError('invalid_value', message, { param, span: spanOf('') });
}
