import { parseFilter, printFilter, printQuery } from '@filterspec/core';
import fc from 'fast-check';
import { beforeAll, expect, test } from 'vitest';
import { CALLER_RANGE, isDeclaredRefusal } from '../src/property/backend.js';
import { CONTEXT, RESOURCES } from '../src/property/cases.js';
import {
  filtersFor,
  linkRows,
  NOWS,
  queriesFor,
  sortsFor,
  TENANT,
  worldFor,
} from '../src/property/index.js';
import { loadAll, useBackends } from './support/backends.js';

// These compare each backend with itself, so they hold whatever the evaluator says.
const world = worldFor(7);
const { books } = linkRows(world);
const filters = fc.noBias(filtersFor(RESOURCES.books, books));

const backends = useBackends();
beforeAll(() => loadAll(backends, world));

function ask(backend, params, narrowed = false) {
  const input = new URLSearchParams(params).toString();
  return backend.paginate({ resource: 'books', input, context: CONTEXT, now: NOWS[0], narrowed });
}

async function idsOf(backend, query, narrowed) {
  const { data } = await ask(backend, { ...printQuery(query), select: 'id' }, narrowed);
  return data.map(({ id }) => id);
}

/** A law holds for a backend that refuses a case for a gap that it declares. */
function holds(arbitrary, law, numRuns = 30) {
  const onBackend = (backend, value) =>
    law(backend, value).catch((error) => {
      if (!isDeclaredRefusal(backend, error)) {
        throw new Error(`On ${backend.name}`, { cause: error });
      }
    });
  const property = fc.asyncProperty(arbitrary, async (value) => {
    await Promise.all(backends.map((backend) => onBackend(backend, value)));
  });
  return fc.assert(property, { seed: 1, numRuns });
}

const not = (arg) => ({ op: 'not', arg });

test('p and not p partition the rows', () =>
  holds(filters, async (backend, filter) => {
    const parts = [
      ...(await idsOf(backend, { filter })),
      ...(await idsOf(backend, { filter: not(filter) })),
    ];
    expect(parts.sort((a, b) => a - b)).toEqual(await idsOf(backend, {}));
  }));

test("De Morgan's laws hold", () =>
  holds(
    fc.tuple(filters, filters, fc.constantFrom(['and', 'or'], ['or', 'and'])),
    async (backend, [p, q, [op, dual]]) => {
      const negated = await idsOf(backend, { filter: not({ op, args: [p, q] }) });
      expect(negated).toEqual(
        await idsOf(backend, { filter: { op: dual, args: [not(p), not(q)] } }),
      );
    },
  ));

test('parsing a printed filter, or its JSON, gives the same AST', () => {
  const roundTrips = (filter) => {
    expect(parseFilter(printFilter(filter))).toEqual(filter);
    expect(parseFilter(JSON.stringify(filter))).toEqual(filter);
    expect(parseFilter(JSON.stringify(filter, null, 1))).toEqual(filter);
  };
  fc.assert(fc.property(filters, roundTrips), { seed: 1, numRuns: 2000 });
});

test('the text and the JSON form give the same response', () =>
  holds(filters, async (backend, filter) => {
    expect(await ask(backend, { filter: JSON.stringify(filter) })).toEqual(
      await ask(backend, { filter: printFilter(filter) }),
    );
  }));

test('pages concatenate to the whole, by offset and by cursor in both directions', () =>
  holds(
    fc.tuple(fc.noBias(sortsFor(RESOURCES.books, books)), fc.integer({ min: 5, max: 9 })),
    async (backend, [sort, limit]) => {
      const whole = await idsOf(backend, { sort });
      const page = (more) =>
        ask(backend, { ...printQuery({ sort, limit, ...more }), select: 'id' });
      const [byOffset, forwards] = [[], [await page({})]];
      for (let offset = 0; offset < whole.length; offset += limit) {
        byOffset.push(await page({ offset }));
      }
      while (forwards.at(-1).page.next) {
        forwards.push(await page({ after: forwards.at(-1).page.next }));
      }
      const backwards = forwards.slice(-1);
      while (backwards[0].page.prev) {
        backwards.unshift(await page({ before: backwards[0].page.prev }));
      }
      for (const pages of [byOffset, forwards, backwards]) {
        expect(pages.flatMap(({ data }) => data.map(({ id }) => id))).toEqual(whole);
      }
    },
    15,
  ));

test("the result is the part of the caller's query that the filter passes", () =>
  holds(filters, async (backend, filter) => {
    const inCallers = (await idsOf(backend, { filter })).filter(
      (id) => id < CALLER_RANGE.below || id > CALLER_RANGE.above,
    );
    expect(await idsOf(backend, { filter }, true)).toEqual(inCallers);
  }));

test('changing the rows that a guard or a soft-delete hides changes no answer', async () => {
  const other = worldFor(8);
  const isHidden = ({ tenant = TENANT, deletedAt = null }) =>
    tenant !== TENANT || deletedAt !== null;
  const changed = Object.entries(world).map(([table, rows]) => [
    table,
    rows.map((row, i) => {
      const kept = Object.entries(row).filter(([key]) =>
        ['id', 'bookId', 'place', 'tenant', 'deletedAt'].includes(key),
      );
      return isHidden(row)
        ? { ...other[table][i % other[table].length], ...Object.fromEntries(kept) }
        : row;
    }),
  ]);
  expect(Object.fromEntries(changed)).not.toEqual(world);

  const queries = fc.sample(fc.noBias(queriesFor(RESOURCES.books, books)), {
    seed: 1,
    numRuns: 60,
  });
  const answersOf = async (backend) => {
    const answers = [];
    for (const query of queries) {
      answers.push(
        await ask(backend, printQuery(query)).catch((error) =>
          isDeclaredRefusal(backend, error) ? 'refused' : Promise.reject(error),
        ),
      );
    }
    return answers;
  };
  const before = await Promise.all(backends.map(answersOf));
  try {
    await loadAll(backends, Object.fromEntries(changed));
    expect(await Promise.all(backends.map(answersOf))).toEqual(before);
  } finally {
    await loadAll(backends, world);
  }
});
