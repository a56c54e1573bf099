// Literals for queries: mostly values from the data, or their near neighbours.

import type { Json, RelativeTime, Value, ValueType } from '@filterspec/core';
import fc from 'fast-check';
import { mostlyFrom, weighted } from './choices.js';
import * as values from './values.js';

export const ZONES = [
  'America/New_York',
  'Europe/Oslo',
  'America/Sao_Paulo',
  'Australia/Lord_Howe',
  'Asia/Kathmandu',
  'Pacific/Kiritimati',
];

/** Just after New York's clocks went forward, and at the end of a month in Oslo. */
export const NOWS = [
  '2024-03-11T06:30:00.000Z',
  '2024-03-31T00:30:00.123Z',
  '2024-11-04T05:30:00.000Z',
].map(Date.parse);

const numeric = (number: unknown): Value => ({ number: String(number) });

const relativeTime: fc.Arbitrary<RelativeTime> = fc
  .tuple(
    fc.constantFrom('now', 'today'),
    fc.array(
      fc.record(
        {
          amount: fc.integer({ min: -3, max: 2 }),
          unit: fc.constantFrom('second', 'minute', 'hour', 'day', 'week', 'month', 'year'),
        },
        { noNullPrototype: true },
      ),
      { maxLength: 2 },
    ),
  )
  .map(([time, shifts]) => (shifts.length === 0 ? { time } : { time, shifts }));

function instantLiteral(data: readonly string[]): fc.Arbitrary<Value> {
  const instant = mostlyFrom(data, values.instant);
  const inIndia = (time: string): string =>
    `${new Date(Date.parse(time) + 19_800_000).toISOString().slice(0, 19)}${time.slice(19, 26)}+05:30`;
  return weighted<Value>(
    [4, instant],
    [2, values.instant],
    [4, instant.map((time) => time.slice(0, 10))],
    [1, instant.map((time) => `${time.slice(0, 10)} ${time.slice(11, 16)}`)],
    [1, instant.map(inIndia)],
    [2, relativeTime],
    [
      1,
      fc.constantFrom(
        '0001-01-01',
        '9999-12-31',
        '0001-01-01T00:00:00Z',
        '9999-12-31T23:59:59.999999Z',
      ),
    ],
  );
}

export function scalarLiteral(type: ValueType, data: readonly unknown[]): fc.Arbitrary<Value> {
  const from = <T>(fresh: fc.Arbitrary<T>): fc.Arbitrary<T> =>
    mostlyFrom(data as readonly T[], fresh);
  switch (type.type) {
    case 'integer':
      return weighted([6, from<unknown>(values.int)], [1, values.bigint]).map(numeric);
    case 'decimal': {
      // Neighbours that a double cannot tell from the stored value.
      const near = fc
        .tuple(from(values.decimal), fc.constantFrom('5', '000000000000000000001'))
        .map((parts) => parts.join(''));
      return weighted(
        [5, from(values.decimal)],
        [1, near],
        [1, fc.constantFrom('0.989999999999999999999', '1e0', '1e30')],
      ).map(numeric);
    }
    case 'float':
      return weighted(
        [6, from(values.double)],
        [1, from(values.float4).map(Math.fround).filter(Number.isFinite)],
      ).map(numeric);
    case 'boolean':
      return fc.boolean();
    case 'date':
      return weighted<Value>([6, from(values.date)], [1, relativeTime]);
    case 'datetime':
      return instantLiteral(data as string[]);
    case 'enum':
      return fc.constantFrom(...(type.members?.keys() ?? []));
    case 'uuid':
      return fc.oneof(
        from(values.uuid),
        from(values.uuid).map((text) => text.toUpperCase()),
      );
    case 'inet':
      return from(values.inet);
    case 'json': {
      const scalars = data.filter((json) => typeof json !== 'object') as Json[];
      return mostlyFrom(
        scalars,
        values.jsonScalar.filter((json) => json !== null),
      ).map((json) => (typeof json === 'number' ? numeric(json) : (json as Value)));
    }
    default:
      return from(values.text);
  }
}
