import fc from 'fast-check';
import { afterAll, describe, expect, test } from 'vitest';
import { harness } from '../src/harness/command.js';
import { coreImplementation, HarnessClient } from '../src/harness/index.js';
import { DEFAULT_NOW, readDataset, readVectors } from '../src/vectors/index.js';
import { PYTHON, skipPython, specified } from './support/python.js';
import { requests } from './support/query-generators.js';
import { filters, filterTexts, mutatedDocuments, mutatedTexts } from './support/syntax-generators.js';

const seed = Number(process.env.FILTERSPEC_SEED ?? 20240310);
const scale = Number(process.env.FILTERSPEC_PYTHON_SCALE ?? 1);
const LACKS = ['jsonpath', 'fulltext', 'cursors', 'keywords', 'select', 'groups', 'facets', 'distinct'];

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
    const lacking = vectors.filter(({ needs }) => needs.some((need) => LACKS.includes(need))).length;
    const { status, output } = await harness(PYTHON);
    expect(output).toContain(`${vectors.length - lacking} passed, 0 failed, ${lacking} unsupported`);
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
    const texts = fc.oneof(filterTexts, mutatedTexts(filterTexts), mutatedTexts(fc.constantFrom(...typed)));
    expect(await compare(texts, 3_000, (side, text) => side.parse(text))).toBeGreaterThan(0.3);
  });

  test('reads damaged JSON forms as the core does', async () => {
    const share = await compare(mutatedDocuments, 1_000, (side, document) => side.parse(JSON.stringify(document)));
    expect(share).toBeGreaterThan(0.05);
  });

  test.each(['text', 'scalars', 'times', 'collections', 'music', 'tenants'])(
    'answers and refuses requests on %s as the core does',
    async (name) => {
      // Python has no SQL/JSON paths or full-text search, so both sides get fields that leave them off.
      const dataset = JSON.parse(JSON.stringify(readDataset(name)), (key, value) =>
        key === 'capabilities' ? value.filter((capability) => !LACKS.includes(capability)) : value,
      );
      await Promise.all([core.load(dataset), python.load(dataset)]);
      const cases = Object.keys(dataset.resources).map((resource) =>
        fc.tuple(fc.constant(resource), requests(dataset, resource)),
      );
      const share = await compare(fc.oneof(...cases), 700, (side, input) => side.query(...input, DEFAULT_NOW));
      expect(share).toBeGreaterThan(0.1);
    },
  );
});
