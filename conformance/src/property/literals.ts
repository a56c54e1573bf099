// Literals for queries: mostly values from the data, or their near neighbours.
import type { Json, Path, RelativeTime, TextOperator, Value, ValueType } from '@filterspec/core';
import fc from 'fast-check';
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
export const NOWS = ['2024-03-11T06:30:00.000Z', '2024-03-31T00:30:00.123Z', '2024-11-04T05:30:00.000Z'].map(
  Date.parse,
);

export function weighted<T>(...options: readonly (readonly [number, fc.Arbitrary<T>])[]): fc.Arbitrary<T> {
  return fc.oneof(...options.map(([weight, arbitrary]) => ({ weight, arbitrary })));
}

export function mostlyFrom<T>(data: readonly T[], fresh: fc.Arbitrary<T>): fc.Arbitrary<T> {
  return data.length === 0 ? fresh : weighted([9, fc.constantFrom(...data)], [1, fresh]);
}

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
    [1, fc.constantFrom('0001-01-01', '9999-12-31', '0001-01-01T00:00:00Z', '9999-12-31T23:59:59.999999Z')],
  );
}

export function scalarLiteral(type: ValueType, data: readonly unknown[]): fc.Arbitrary<Value> {
  const from = <T>(fresh: fc.Arbitrary<T>): fc.Arbitrary<T> => mostlyFrom(data as readonly T[], fresh);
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
      return weighted([6, from(values.double)], [1, from(values.float4).map(Math.fround).filter(Number.isFinite)]).map(
        numeric,
      );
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

const recased = (char: string, choice: number): string => {
  const other = choice % 2 === 0 ? char.toUpperCase() : char.toLowerCase();
  return [...other].length === 1 ? other : char;
};

/** Writes one character of a sample into a pattern, by a number from 0 to 9. */
const WRITERS = {
  like: (char: string, choice: number): string =>
    choice === 9 ? '%' : choice === 8 ? '_' : char.replace(/[%_\\]/, '\\$&'),
  matches(char: string, choice: number): string {
    const literal = char === '$' ? '[$]' : char.replace(/[()*+\-.?[\\\]^{|}]/, '\\$&');
    return [
      literal,
      literal,
      literal,
      `${literal}+`,
      `${literal}?`,
      `(${literal}|b){1,2}`,
      '[^a]',
      '\\p{Ll}',
      '.',
      '.*',
    ][choice] as string;
  },
};

export function textLiteral(op: TextOperator, data: readonly unknown[]): fc.Arbitrary<string> {
  const samples = mostlyFrom(
    data.filter((value) => typeof value === 'string'),
    values.text,
  );
  const choices = fc.array(fc.nat(9), { minLength: 8, maxLength: 8 });
  return fc.tuple(samples, fc.nat(3), fc.nat(3), choices).map(([sample, skip, keep, choice]) => {
    const all = [...sample].map((char, i) => (op.startsWith('i') ? recased(char, choice[i % 8] as number) : char));
    if (op === 'ieq') return all.join('');
    if (op.endsWith('startswith')) return all.slice(0, keep + 1).join('');
    if (op.endsWith('endswith')) return all.slice(-keep - 1).join('');
    if (op.endsWith('contains'))
      return all
        .slice(skip % (all.length || 1))
        .slice(0, keep + 1)
        .join('');
    const [write, run] = op === 'matches' ? [WRITERS.matches, '.*'] : [WRITERS.like, '%'];
    const kept = all.slice(0, skip === 0 ? 8 : keep + 1);
    return (
      (skip === 3 ? run : '') +
      kept.map((char, i) => write(char, choice[i] as number)).join('') +
      (kept.length < all.length ? run : '')
    );
  });
}

/** The places that the documents have, the most common first, each with its values. Some places nothing has. */
export function jsonPlaces(documents: readonly unknown[]): { path: Path; found: Json[] }[] {
  const places = new Map<string, { path: Path; found: Json[] }>();
  const visit = (json: Json, path: Path): void => {
    const place = places.get(JSON.stringify(path)) ?? { path, found: [] };
    place.found.push(json);
    places.set(JSON.stringify(path), place);
    if (typeof json !== 'object' || json === null) return;
    for (const [key, child] of Object.entries(json)) visit(child, [...path, Array.isArray(json) ? Number(key) : key]);
  };
  for (const json of documents) visit(json as Json, []);
  const strays = [[0], ['a', 0], ['a', '0'], ['a', 0, 0]].map((path) => ({
    path,
    found: [...(places.get('["a"]')?.found ?? [])],
  }));
  return [...[...places.values()].sort((a, b) => b.found.length - a.found.length).slice(0, 24), ...strays];
}

/** A stored container with some parts left out, or for `contained_by` with more. */
export function documentLiteral(op: 'contains_json' | 'contained_by', data: readonly Json[]): fc.Arbitrary<Json> {
  const containers = data.filter((json) => typeof json === 'object' && json !== null);
  return fc
    .tuple(mostlyFrom(containers, values.jsonContainer(2)), fc.nat(255), values.json(1))
    .map(([json, mask, extra]) => {
      if (op === 'contained_by') return Array.isArray(json) ? [...json, extra] : { b: extra, ...(json as object) };
      let bit = 0;
      const prune = (part: Json): Json => {
        if (typeof part !== 'object' || part === null) return part;
        const kept = Object.entries(part)
          .filter((_, i) => i === 0 || (mask >> (bit++ % 8)) & 1)
          .map(([key, child]) => [key, prune(child)] as const);
        return Array.isArray(part) ? kept.map(([, child]) => child) : Object.fromEntries(kept);
      };
      return prune(json);
    });
}
