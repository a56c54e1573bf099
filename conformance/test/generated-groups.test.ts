import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { openBackends } from '../src/backends/index.js';
import { ENGINES, isAvailable } from '../src/databases/index.js';
import { openOldBackends } from '../src/old-tables/backend.js';
import { oldWorldFor } from '../src/old-tables/worlds.js';
import { checkCase } from '../src/property/check-case.js';
import { describeFailure } from '../src/property/describe-failure.js';
import { groupCasesFor } from '../src/property/group-cases.js';
import { Oracle } from '../src/property/oracle.js';
import { worldFor } from '../src/property/world.js';

const SEED = 1;
const CASES = 100;

describe.each(ENGINES.filter(isAvailable))('%s', (engine) => {
  test.each([
    ['new', openBackends, worldFor],
    ['old', openOldBackends, oldWorldFor],
  ])('generated groups are the evaluator’s on %s tables', async (_, open, dataFor) => {
    const backends = await open((name) => name === `knex/${engine}`);
    try {
      const world = dataFor(SEED, 0);
      const playing = backends.filter((backend) => backend.holds?.(world) ?? true);
      expect(playing).not.toHaveLength(0);
      await Promise.all(playing.map((backend) => backend.load(world)));
      const oracle = new Oracle(world);
      for (const testCase of fc.sample(groupCasesFor(world), { seed: SEED, numRuns: CASES })) {
        const { disagreement } = await checkCase(testCase, oracle, playing);
        expect(disagreement && (await describeFailure(SEED, world, disagreement))).toBeUndefined();
      }
    } finally {
      await Promise.all(backends.map((backend) => backend.close()));
    }
  });
});
