// A transformer does not say what it does, so it is tried on samples.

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
  datetime: [new Date(1e12), new Date(2e12)],
};

const EQUALITY: readonly FieldOperator[] = ['eq', 'ne', 'in'];

/** What a column's transformers change about its field. It has no `type` if the entity's side is no scalar. */
export function describeTransformer(
  transformer: ValueTransformer | ValueTransformer[] | undefined,
  { type, values, scale }: Described,
): Described {
  if (transformer === undefined || type === undefined) {
    return {};
  }
  // Without its transformer the column would be filtered and shown as it is stored.
  if (type === 'array' || type === 'json') {
    return { type: undefined };
  }
  const chain = [transformer].flat();
  const to: Convert = (value) => chain.reduce((result, step) => step.to(result), value);
  // No driver gives a transformer a BigInt.
  const from: Convert = (stored) =>
    chain.reduceRight(
      (result, step) => step.from(result),
      typeof stored === 'bigint' ? String(stored) : stored,
    );

  const [low, high] = (SAMPLES[type] ?? []).map((sample) => attempt(from, sample));
  const api = apiTypeOf(type, low);
  if (api === undefined) {
    return { type: undefined };
  }
  const transform = { type: api === type ? { type: api, values, scale } : api, to, from };
  // A cipher with a random nonce stores one value differently each time, so no condition would find it.
  const [first, second] = [0, 1].map(() => String(attempt(to, SAMPLES[api]?.[0])));
  if (first !== second) {
    return { transform, operators: [], sortable: false };
  }
  // An encrypted or encoded value keeps its equality, but not its parts or its order.
  const losesOrder = type === 'string' || api === 'string' || Number(low) > Number(high);
  return losesOrder ? { transform, operators: EQUALITY, sortable: false } : { transform };
}

/** A transformer that checks or decrypts its input refuses a sample. */
function attempt(convert: Convert, sample: unknown): unknown {
  try {
    return convert(sample);
  } catch {
    return undefined;
  }
}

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
    return Number.isInteger(sample) && stored !== 'float' && stored !== 'decimal'
      ? 'integer'
      : 'float';
  }
  if (typeof sample !== 'string') {
    return undefined;
  }
  if (stored === 'integer' && /^\d+(?:\.\d+)?$/.test(sample)) {
    return sample.includes('.') ? 'decimal' : 'integer';
  }
  return stored === 'decimal' || stored === 'date' || stored === 'datetime' ? stored : 'string';
}
