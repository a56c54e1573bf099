// Data that hurts. Most values come from small pools, so that ties and twins are common.
import type { Json } from '@filterspec/core';
import fc from 'fast-check';
import { type ColumnKind, STATUSES } from './tables.js';

const FRAGMENTS = [
  ...['a', 'A', 'b', 'ab', 'AB', 'Ab', 'z', 'Z', '0', '1', '10', '9', 'null', 'true'],
  ...[' ', '  ', '\t', '\n', '\u00a0'],
  ...[
    'e',
    'é',
    'É',
    'e\u0301',
    'ß',
    'ẞ',
    'ss',
    's',
    'S',
    'ſ',
    'k',
    'K',
    '\u212a',
    'i',
    'I',
    'İ',
    'ı',
  ],
  ...[
    'σ',
    'ς',
    'Σ',
    'тест',
    'Тест',
    'ǆ',
    'ǅ',
    'ⱥ',
    'Ⱥ',
    '漢',
    '\ufb01',
    '\ue000',
    '\uff5e',
    '😀',
    '😁',
    '𐐀',
    '𐐨',
  ],
  ...[
    '%',
    '_',
    '\\',
    "'",
    '"',
    '`',
    '?',
    '??',
    '\\?',
    '$1',
    '$$',
    '$foo',
    ':name',
    '::text',
    'books.title',
  ],
  ...[
    '*',
    '[',
    ']',
    '[a]',
    '!',
    '.',
    '^',
    '-',
    '(',
    ')',
    '{',
    '}',
    ',',
    '/',
    '+',
    '&',
    '#',
    '--',
    ';',
    '“',
    '’',
  ],
];

const TWINS = [
  '',
  ' ',
  'a',
  'A',
  'a ',
  'á',
  'ab',
  'ab😀',
  'ab😁',
  'Ab',
  'a%',
  'a_',
  '%',
  '_',
  'a*',
  '?',
];

export const text: fc.Arbitrary<string> = fc.oneof(
  { weight: 1, arbitrary: fc.constantFrom(...TWINS) },
  {
    weight: 3,
    arbitrary: fc
      .array(fc.constantFrom(...FRAGMENTS), { minLength: 1, maxLength: 4 })
      .map((parts) => parts.join('')),
  },
);

/** The same for longer than MariaDB looks when it sorts. */
const longText = text.map((tail) => 'é'.repeat(600) + tail);

export const twin: fc.Arbitrary<string> = fc.constantFrom(...TWINS.slice(0, 7));

export const int: fc.Arbitrary<number> = fc.oneof(
  { weight: 6, arbitrary: fc.integer({ min: -2, max: 8 }) },
  { weight: 1, arbitrary: fc.constantFrom(2 ** 31 - 1, -(2 ** 31), 100, 40_000) },
);

const EDGES = [
  2n ** 53n - 1n,
  2n ** 53n,
  2n ** 53n + 1n,
  -(2n ** 53n) - 1n,
  2n ** 63n - 1n,
  -(2n ** 63n),
  2n ** 63n - 2n,
  3_000_000_000n,
];

export const bigint: fc.Arbitrary<string> = fc
  .oneof(fc.constantFrom(...EDGES), fc.bigInt(-3n, 3n))
  .map(String);

export const decimal: fc.Arbitrary<string> = fc.oneof(
  fc.constantFrom(
    '0.00',
    '0.10',
    '0.20',
    '0.30',
    '0.99',
    '1.00',
    '-0.01',
    '19.99',
    '999999999999.99',
    '-999999999999.98',
    '1.15',
  ),
  fc.integer({ min: -500, max: 5000 }).map((cents) => (cents / 100).toFixed(2)),
);

export const double: fc.Arbitrary<number> = fc.oneof(
  fc.constantFrom(
    0,
    0.1,
    0.3,
    0.1 + 0.2,
    1,
    -1.5,
    1e21,
    1e-7,
    2 ** 53,
    1.7976931348623157e308,
    2.2250738585072014e-308,
  ),
  fc
    .double({ min: -1e6, max: 1e6, noNaN: true })
    .map((number) => (Math.abs(number) < 1e-300 ? 0 : number)),
);

/** Sums of these are exact, so they do not depend on the order of adding. */
export const quarters: fc.Arbitrary<number> = fc
  .integer({ min: -4, max: 20 })
  .map((count) => count / 4);

export const float4: fc.Arbitrary<number> = fc.constantFrom(
  0,
  0.1,
  0.2,
  1,
  1.1,
  -2.7,
  70.35,
  16_777_216,
  1234.567,
  1e-10,
);

/** Changes of the clocks in New York, Oslo, São Paulo (at midnight) and Lord Howe (by half an hour), and ends of periods. */
const MOMENTS = [
  '2024-03-10T07:00:00Z',
  '2024-11-03T06:00:00Z',
  '2024-03-31T01:00:00Z',
  '2024-10-27T01:00:00Z',
  '2018-11-04T03:00:00Z',
  '2024-04-06T15:00:00Z',
  '2024-03-01T00:00:00Z',
  '2025-01-01T00:00:00Z',
  '1970-01-01T00:00:00Z',
  '1931-07-01T12:00:00Z',
  '2040-06-30T23:00:00Z',
].map(Date.parse);

const HOUR = 3_600_000;

/** In the core's canonical form, with six digits. */
export const instant: fc.Arbitrary<string> = fc
  .tuple(
    fc.oneof(fc.constantFrom(...MOMENTS.slice(0, 2)), fc.constantFrom(...MOMENTS)),
    fc.constantFrom(
      0,
      -1000,
      1000,
      -HOUR / 2,
      HOUR / 2,
      -HOUR,
      HOUR,
      -2 * HOUR,
      5 * HOUR,
      -24 * HOUR,
      22 * HOUR,
    ),
    fc.constantFrom(
      '000000',
      '000000',
      '500000',
      '123000',
      '999000',
      '000001',
      '123456',
      '123457',
      '999999',
    ),
  )
  .map(
    ([moment, shift, micros]) => `${new Date(moment + shift).toISOString().slice(0, 20)}${micros}Z`,
  );

export const date: fc.Arbitrary<string> = fc.oneof(
  instant.map((time) => time.slice(0, 10)),
  fc.constantFrom('2024-02-29', '1000-01-01', '9999-12-31'),
);

/** MariaDB's UUID type orders the first two the other way round. */
export const uuid: fc.Arbitrary<string> = fc.oneof(
  fc.constantFrom('00000001-0000-1000-8000-00000000000f', '0000000a-0000-1000-8000-000000000001'),
  fc.uuid({ version: [1, 4] }),
);

export const inet: fc.Arbitrary<string> = fc.constantFrom(
  ...[
    '10.0.0.1',
    '10.0.0.0/8',
    '10.1.0.0/16',
    '10.1.2.3',
    '10.1.2.3/16',
    '192.168.0.1',
    '0.0.0.0/0',
  ],
  ...['::1', '2001:db8::/32', '2001:db8::1', '::ffff:10.1.2.3'],
);

export const jsonKey: fc.Arbitrary<string> = fc.oneof(
  { weight: 3, arbitrary: fc.constantFrom('a', 'b', 'items') },
  {
    weight: 1,
    arbitrary: fc.constantFrom(
      'A',
      'first name',
      'a.b',
      '0',
      'é',
      '😀',
      '"',
      "'",
      '\\',
      '$',
      '*',
      '?',
      '[0]',
      '',
      'constructor',
    ),
  },
);

export const jsonScalar: fc.Arbitrary<Json> = fc.oneof(
  fc.constantFrom<Json>(
    null,
    true,
    false,
    0,
    1,
    2,
    10,
    -1.5,
    0.1,
    1e21,
    '1',
    'null',
    'true',
    '[1]',
    '{"a":1}',
  ),
  text,
);

export function json(depth: number): fc.Arbitrary<Json> {
  return depth === 0 ? jsonScalar : fc.oneof(jsonScalar, jsonContainer(depth));
}

export function jsonContainer(depth: number): fc.Arbitrary<Json> {
  return fc.oneof(fc.array(json(depth - 1), { maxLength: 3 }), jsonObject(depth));
}

function jsonObject(depth: number): fc.Arbitrary<Json> {
  return fc.array(fc.tuple(jsonKey, json(depth - 1)), { maxLength: 4 }).map(Object.fromEntries);
}

function arrayOf<T>(item: fc.Arbitrary<T>): fc.Arbitrary<(T | null)[]> {
  return fc.array(fc.option(item, { freq: 12 }), { maxLength: 3 });
}

export const VALUES: Readonly<Record<ColumnKind, fc.Arbitrary<unknown>>> = {
  int,
  bigint,
  string: text,
  text: fc.oneof({ weight: 5, arbitrary: text }, { weight: 1, arbitrary: longText }),
  decimal,
  double,
  float4,
  boolean: fc.boolean(),
  enum: fc.constantFrom(...STATUSES),
  uuid,
  date,
  datetime: instant,
  inet,
  strings: arrayOf(fc.oneof(twin, text)),
  ints: arrayOf(int),
  json: fc.oneof({ weight: 4, arbitrary: jsonObject(3) }, { weight: 1, arbitrary: json(2) }),
};
