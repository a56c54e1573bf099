import { beforeAll, describe, expect, test } from 'vitest';
import { checkEverywhere } from '../src/limits/check-edge.js';
import { requestAt } from '../src/limits/edge.js';
import { EDGES } from '../src/limits/index.js';
import { largeWorld, RESPONSE_EDGES } from '../src/limits/responses.js';
import { worldFor } from '../src/property/index.js';
import type { Oracle } from '../src/property/oracle.js';
import { loadAll, useBackends } from './support/backends.js';

const backends = useBackends();
let oracle: Oracle;

async function load(world) {
  oracle = await loadAll(backends, world);
}

async function expectEdge(edge, refusers) {
  const request = requestAt(edge);
  expect((await checkEverywhere(request, oracle, backends)).faults).toEqual([]);

  // A cursor over many terms is a large condition of its own.
  if (edge.name.startsWith('terms') && request.input.includes('limit=')) {
    const input = `${request.input}&after=${oracle.paginate(request).page.next}`;
    expect((await checkEverywhere({ ...request, input }, oracle, backends)).faults).toEqual([]);
  }

  const past = requestAt(edge, 1);
  for (const refuser of refusers) {
    await expect(async () => refuser.paginate(past)).rejects.toMatchObject({
      code: 'limit_exceeded',
    });
  }
}

describe('a request at a limit runs everywhere, and one past it is refused', () => {
  beforeAll(() => load(worldFor(1)));
  test.each(EDGES.map((edge) => [edge.name, edge]))('%s', (_, edge) => expectEdge(edge, [oracle]));
});

describe('a response at a limit is given everywhere, and one past it is refused', () => {
  beforeAll(() => load(largeWorld()));
  test.each(RESPONSE_EDGES.map((edge) => [edge.name, edge]))('%s', (_, edge) =>
    expectEdge(edge, [oracle, ...backends]),
  );
});
