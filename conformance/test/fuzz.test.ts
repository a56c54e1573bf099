import { type FormatName, formats } from '@filterspec/compat';
import { evaluate, FilterError, narrowResource } from '@filterspec/core';
import { expect, test } from 'vitest';
import { isAvailable } from '../src/databases/index.js';
import { checkProbe } from '../src/fuzz/check-probe.js';
import { forgeCursor } from '../src/fuzz/forge-cursor.js';
import { runFuzz } from '../src/fuzz/run-fuzz.js';
import { requestsIn } from '../src/fuzz/seeds.js';
import { CONTEXT, RESOURCES } from '../src/property/cases.js';
import { linkRows, worldFor } from '../src/property/index.js';
import { Oracle } from '../src/property/oracle.js';
import { Random } from '../src/random.js';
import { useBackends } from './support/backends.js';

const { books } = linkRows(worldFor(1));
const ask = (input, resource = RESOURCES.books, format = undefined) =>
  evaluate(books, resource, input, { context: CONTEXT, format });

const backends = useBackends();

test("damaged input gives the evaluator's response, or a FilterError that points into it", {
  timeout: 600_000,
}, async () => {
  const { faults, tallies } = await runFuzz(backends, { runs: 4000, seed: 1 });
  expect(faults).toEqual([]);
  for (const [name, { inputs, ran }] of tallies) {
    if (isAvailable('postgres') || !/path|search/.test(name)) {
      expect(ran / inputs, name).toBeGreaterThan(0.03);
    }
  }
});

test.each(Object.keys(formats) as FormatName[])('the seeds in %s are valid', (name) => {
  for (const pairs of requestsIn(name)) {
    expect(() => ask(new URLSearchParams(pairs), RESOURCES.books, formats[name]())).not.toThrow();
  }
});

test('a forged cursor passes the checksum, and is only another position', () => {
  const after = forgeCursor(ask('limit=1').page.next, () => '[20]');
  expect(ask({ after }).data).toEqual(ask('filter=id gt 20').data);
});

test('a sealed cursor with any one byte changed is refused', () => {
  const resource = narrowResource(RESOURCES.books, { fields: ['title'] });
  const { next } = ask('limit=1', resource).page;
  expect(ask({ after: next }, resource).data).not.toEqual([]);
  const bytes = Buffer.from(next.slice(1), 'base64url');
  const random = new Random(1);
  for (const at of bytes.keys()) {
    const changed = Buffer.from(bytes);
    changed[at] ^= 1 + random.below(255);
    expect(() => ask({ after: next[0] + changed.toString('base64url') }, resource)).toThrow(
      /cursor is damaged/,
    );
  }
});

const throwing = (error) => ({
  paginate() {
    throw error;
  },
});
const astray = {
  code: 'syntax',
  param: 'filter',
  message: '',
  span: { start: 0, end: 8 },
  suggestions: [],
} as const;

test.each([
  ['another kind of error', throwing(new RangeError('stack')), undefined, /It threw/],
  ['a span past the end', throwing(new FilterError([astray])), undefined, /outside the input/],
  [
    'a database error',
    new Oracle(worldFor(1)),
    () => Promise.reject(new Error('overflow')),
    /overflow/,
  ],
  ['other rows', new Oracle(worldFor(1)), async () => ask('filter=id gt 2'), /evaluator gave/],
])('the fuzzer notices %s', async (_, oracle, paginate, report) => {
  const probe = { resource: 'books', input: { filter: 'id gt 9' } } as const;
  expect(
    (await checkProbe(probe, oracle, () => ({ name: 'faulty', gaps: [], paginate }))).fault,
  ).toMatch(report);
});
