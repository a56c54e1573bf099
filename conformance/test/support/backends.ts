import { afterAll, beforeAll } from 'vitest';
import { openBackends } from '../../src/backends/index.js';
import type { Backend, World } from '../../src/property/index.js';
import { Oracle } from '../../src/property/oracle.js';

/**
 * Every ORM on every engine, for as long as the test file runs. The list is filled before the first
 * test.
 */
export function useBackends(): Backend[] {
  const backends: Backend[] = [];
  beforeAll(async () => void backends.push(...(await openBackends())));
  afterAll(() => Promise.all(backends.map((backend) => backend.close())));
  return backends;
}

/** Gives the evaluator for the same rows. */
export async function loadAll(backends: readonly Backend[], world: World): Promise<Oracle> {
  await Promise.all(backends.map((backend) => backend.load(world)));
  return new Oracle(world);
}
