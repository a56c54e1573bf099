// A column's transformer does not say what type it gives or whether it keeps the order of values,
// so it is tried on samples.

import type { FieldOperator, ScalarType } from '@filterspec/core';
import type { Described } from '@filterspec/sql';
import type { ValueTransformer } from 'typeorm';

type Convert = (value: unknown) => unknown;

/** Two values of each type, in ascending order. */
const SAMPLES: Readonly<Partial<Record<ScalarType, readonly [unknown, unknown]>>> = {
  string: ['1', '2'],
  integer: [1, 2],
  decimal: ['1.5', '2.5'],
  float: [1.5, 2.5],
  boolean: [false, true],
  date: ['2000-01-01', '2000-01-02'],
  datetime: [new Date('2001-09-09T01:46:40Z'), new Date('2033-05-18T03:33:20Z')],
};

const EQUALITY: readonly FieldOperator[] = ['eq', 'ne', 'in'];

/**
 * What a column's transformers change about its field. The field has no `type` if they give the
 * entity something other than a scalar.
 */
export function describeTransformer(
  transformer: ValueTransformer | ValueTransformer[] | undefined,
  { type, values, scale }: Described,
): Described {
  if (transformer === undefined || type === undefined) {
    return {};
  }
  // An array or a document cannot have a transform, and without one users would see stored values.
  if (type === 'array' || type === 'json') {
    return { type: undefined };
  }
  const { to, from } = chained([transformer].flat());

  const [low, high] = (SAMPLES[type] ?? []).map((sample) => attempt(from, sample));
  const apiType = apiTypeOf(type, low);
  if (apiType === undefined) {
    return { type: undefined };
  }
  const shownAs = apiType === type ? { type, values, scale } : apiType;
  const transform = { type: shownAs, to, from };
  if (!isRepeatable(to, SAMPLES[apiType]?.[0])) {
    return { transform, operators: [], sortable: false };
  }
  // An encrypted or encoded value keeps its equality, but not its parts or its order.
  const losesOrder = type === 'string' || apiType === 'string' || Number(low) > Number(high);
  if (losesOrder) {
    return { transform, operators: EQUALITY, sortable: false };
  }
  return { transform };
}

/** Several transformers as one. TypeORM applies them in order to write, and in reverse to read. */
function chained(steps: readonly ValueTransformer[]): { to: Convert; from: Convert } {
  const reversed = [...steps].reverse();
  const to: Convert = (value) => {
    let result = value;
    for (const step of steps) {
      result = step.to(result);
    }
    return result;
  };
  const from: Convert = (stored) => {
    // Drivers give a 64-bit integer as a string, so a transformer does not expect a BigInt.
    let result = typeof stored === 'bigint' ? String(stored) : stored;
    for (const step of reversed) {
      result = step.from(result);
    }
    return result;
  };
  return { to, from };
}

/** A cipher with a random nonce stores a value differently each time, so no filter finds it. */
function isRepeatable(to: Convert, sample: unknown): boolean {
  const first = String(attempt(to, sample));
  const second = String(attempt(to, sample));
  return first === second;
}

/** Undefined if the transformer throws, as one that checks or decrypts its input will. */
function attempt(convert: Convert, sample: unknown): unknown {
  try {
    return convert(sample);
  } catch {
    return undefined;
  }
}

/** The type that users see, judged by what the transformer made of a stored sample. */
function apiTypeOf(stored: ScalarType, sample: unknown): ScalarType | undefined {
  if (sample === null || sample === undefined) {
    return stored;
  }
  if (sample instanceof Date) {
    return 'datetime';
  }
  if (typeof sample === 'boolean') {
    return 'boolean';
  }
  if (typeof sample === 'bigint') {
    return 'integer';
  }
  if (typeof sample === 'number') {
    const isWhole = Number.isInteger(sample) && stored !== 'float' && stored !== 'decimal';
    return isWhole ? 'integer' : 'float';
  }
  if (typeof sample !== 'string') {
    return undefined;
  }
  if (stored === 'integer' && /^\d+(?:\.\d+)?$/.test(sample)) {
    return sample.includes('.') ? 'decimal' : 'integer';
  }
  const isShownAsText = stored === 'decimal' || stored === 'date' || stored === 'datetime';
  return isShownAsText ? stored : 'string';
}
