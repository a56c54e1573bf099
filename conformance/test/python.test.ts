import { printQuery, toPredicate } from '@filterspec/core';
import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { harness } from '../src/harness/command.js';
import { coreImplementation, HarnessClient } from '../src/harness/index.js';
import { filtersFor, NOWS, sortsFor, worldFor, ZONES } from '../src/property/index.js';
import {
  DEFAULT_NOW,
  loadDataset,
  readDataset,
  readVectors,
  schemaFault,
} from '../src/vectors/index.js';
import { PYTHON, skipPython, specified } from './support/python.js';
import { requests } from './support/query-generators.js';
import {
  filters,
  filterTexts,
  mutatedDocuments,
  mutatedTexts,
} from './support/syntax-generators.js';
import { datasetOf } from './support/world-dataset.js';

const seed = Number(process.env.FILTERSPEC_SEED ?? 20240310);
const scale = Number(process.env.FILTERSPEC_PYTHON_SCALE ?? 1);
const LACKS = [
  'jsonpath',
  'fulltext',
  'cursors',
  'keywords',
  'select',
  'groups',
  'facets',
  'distinct',
];

describe.skipIf(skipPython)('the Python implementation', { timeout: 120_000 * scale }, () => {
  const core = coreImplementation();
  const python = new HarnessClient(PYTHON);
  afterAll(() => python.close());

  /** Gives the share of the cases that were answered rather than refused. */
  async function compare(cases, runs, ask) {
    let answered = 0;
    const property = fc.asyncProperty(cases, async (input) => {
      const expected = await ask(core, input);
      expect(specified(await ask(python, input))).toEqual(specified(expected));
      answered += Number(!expected.errors);
    });
    await fc.assert(property, { seed, numRuns: runs * scale });
    return answered / (runs * scale);
  }

  test('passes every vector of its capabilities', async () => {
    const vectors = readVectors();
    const lacking = vectors.filter(({ needs }) =>
      needs.some((need) => LACKS.includes(need)),
    ).length;
    const { status, output } = await harness(PYTHON);
    expect(output).toContain(
      `${vectors.length - lacking} passed, 0 failed, ${lacking} unsupported`,
    );
    expect(status).toBe(0);
  });

  test('refuses the parameters that it lacks', async () => {
    await python.load(readDataset('music'));
    const { errors } = await python.query('tracks', 'q=intro', DEFAULT_NOW);
    expect(errors).toMatchObject([{ code: 'unsupported', param: 'q' }]);
  });

  test('prints as the core does', async () => {
    expect(await compare(filters(), 500, (side, ast) => side.print(ast))).toBe(1);
  });

  test('parses texts as the core does, damaged ones too', async () => {
    const typed = readVectors().flatMap(({ text }) => (text?.length < 200 ? [text] : []));
    const texts = fc.oneof(
      filterTexts,
      mutatedTexts(filterTexts),
      mutatedTexts(fc.constantFrom(...typed)),
    );
    expect(await compare(texts, 3_000, (side, text) => side.parse(text))).toBeGreaterThan(0.3);
  });

  test('reads damaged JSON forms as the core does', async () => {
    const share = await compare(mutatedDocuments, 1_000, (side, document) =>
      side.parse(JSON.stringify(document)),
    );
    expect(share).toBeGreaterThan(0.05);
  });

  test.each(['text', 'scalars', 'times', 'collections', 'music', 'tenants'])(
    'answers and refuses requests on %s as the core does',
    async (name) => {
      // Python has no SQL/JSON paths or full-text search, so both sides get fields that leave them
      // off.
      const dataset = JSON.parse(JSON.stringify(readDataset(name)), (key, value) =>
        key === 'capabilities' ? value.filter((capability) => !LACKS.includes(capability)) : value,
      );
      await Promise.all([core.load(dataset), python.load(dataset)]);
      const cases = Object.keys(dataset.resources).map((resource) =>
        fc.tuple(fc.constant(resource), requests(dataset, resource)),
      );
      const share = await compare(fc.oneof(...cases), 700, (side, input) =>
        side.query(...input, DEFAULT_NOW),
      );
      expect(share).toBeGreaterThan(0.1);
    },
  );

  test.each([
    ['scalars', 'numbers', 'n ge', '1000 -9223372036854775808 0.01e2 1e18', '0189.eE+-_ '],
    ['scalars', 'numbers', 'd ge', '19.99 1e34 1e-30 .10', '0189.eE+-_ '],
    ['scalars', 'numbers', 'f ge', '0.3 1e308 5e-324 1e100', '0189.eE+-_ '],
    [
      'scalars',
      'hosts',
      'ip insideeq',
      '10.0.0.0/8 2001:db8::/32 ::ffff:10.0.0.1 1:2:3:4:5:6:7:8',
      '0129fF.:/%',
    ],
    [
      'times',
      'events',
      'at ge',
      '2024-03-10T02:30:00.5 2024-03-10T12:30+05:30:00 2024-02-29T12:30-0500',
      '01239:-+.TzZ ',
    ],
    [
      'text',
      'phrases',
      's matches',
      'a.b (1|0){3,}.* [^a-z\\p{L}-]+ .*\\P{Nd}{0,2} (a*)+.?b',
      '()[]{}|*+?.^$-,\\a1😀',
    ],
    ['text', 'phrases', 's ilike', 'A_b 100\\% %a%b%', '%_\\aB\n😀'],
  ])(
    'reads damaged literals as the core does: %s.%s, %s',
    async (name, resource, start, samples, characters) => {
      await Promise.all([core.load(readDataset(name)), python.load(readDataset(name))]);
      const literals = mutatedTexts(fc.constantFrom(...samples.split(' ')), [...characters]);
      const ask = (side, text) =>
        side.query(resource, { filter: `${start} '${text}'`, tz: 'America/New_York' }, DEFAULT_NOW);
      expect(await compare(literals, 300, ask)).toBeGreaterThan(0.01);
    },
  );

  test('answers well-typed requests on generated data as the core does', async () => {
    let [cases, partial] = [0, 0];
    for (let round = 0; round < 5 * scale; round++) {
      const dataset = datasetOf(worldFor(seed + round));
      expect(schemaFault('dataset', dataset)).toBeUndefined();
      await Promise.all([core.load(dataset), python.load(dataset)]);
      const find = loadDataset(dataset);
      for (const [name, numRuns] of Object.entries({
        books: 150,
        authors: 70,
        reviews: 20,
        labels: 10,
      })) {
        const { resource, rows } = find(name);
        const visible = rows.filter(toPredicate(resource, ''));
        const queries = fc.record(
          {
            filter: filtersFor(resource, visible),
            count: fc.constant(true),
            sort: sortsFor(resource, visible),
            limit: fc.nat(8),
            offset: fc.nat(2),
            tz: fc.constantFrom(...ZONES),
          },
          { requiredKeys: ['filter', 'count'] },
        );
        const property = fc.asyncProperty(
          fc.noBias(queries),
          fc.constantFrom(...NOWS),
          fc.boolean(),
          async (query, now, asJson) => {
            const params = {
              ...printQuery(query),
              ...(asJson && { filter: JSON.stringify(query.filter) }),
            };
            const input = [
              name,
              new URLSearchParams(params).toString(),
              new Date(now).toISOString(),
            ];
            const expected = await core.query(...input);
            expect(specified(await python.query(...input)), JSON.stringify(params)).toEqual(
              specified(expected),
            );
            const total = expected.response?.page.total;
            cases += 1;
            partial += Number(total > 0 && total < visible.length);
          },
        );
        await fc.assert(property, { seed: seed + round, numRuns });
      }
    }
    expect(partial / cases).toBeGreaterThan(0.4);
  });
});
