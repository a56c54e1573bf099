import fc from 'fast-check';
import type { Backend } from './backend.js';
import { type Case, casesFor, Oracle } from './cases.js';
import { checkCase, type Disagreement } from './check-case.js';
import { Coverage } from './coverage.js';
import { describeFailure } from './describe-failure.js';
import { TABLE_NAMES } from './tables.js';
import { type World, worlds } from './world.js';

export interface SuiteOptions {
  readonly runs: number;
  readonly seed: number;
  /** Default: true. */
  readonly shrink?: boolean;
  /** The run stops after this many. Default: 1. */
  readonly maxFailures?: number;
  /** Called after each set of data, with the report of its disagreement if it had one. */
  readonly onProgress?: (cases: number, failure: string | undefined) => void;
}

export interface SuiteResult {
  readonly coverage: Coverage;
  /** Answers that a backend refused for a gap that it declares. */
  readonly refusals: number;
  /** A report of each disagreement. */
  readonly failures: readonly string[];
}

export const CASES_PER_WORLD = 200;

export function worldFor(seed: number): World {
  return fc.sample(worlds, { seed, numRuns: 1 })[0] as World;
}

/** Compares each backend with the evaluator on generated data and requests. */
export async function runSuite(backends: readonly Backend[], options: SuiteOptions): Promise<SuiteResult> {
  const { runs, seed, shrink = true, maxFailures = 1 } = options;
  const coverage = new Coverage();
  const failures: string[] = [];
  let refusals = 0;
  for (let round = 0; coverage.cases < runs && failures.length < maxFailures; round++) {
    const roundSeed = (seed + Math.imul(round, 0x9e3779b1)) | 0;
    const world = worldFor(roundSeed);
    const oracle = new Oracle(world);
    await Promise.all(backends.map((backend) => backend.load(world)));

    let found: { testCase: Case; disagreement: Disagreement } | undefined;
    const property = fc.asyncProperty(casesFor(world), async (testCase) => {
      // Once there is a failure, these calls are fast-check's attempts to shrink it.
      const result = await checkCase(testCase, oracle, found === undefined ? backends : [found.disagreement.backend]);
      if (found === undefined) {
        coverage.add(testCase, oracle);
        refusals += result.refusals;
      }
      if (result.disagreement !== undefined) found = { testCase, disagreement: result.disagreement };
      return result.disagreement === undefined;
    });
    const numRuns = Math.min(CASES_PER_WORLD, runs - coverage.cases);
    const { failed, errorInstance } = await fc.check(property, { seed: roundSeed, numRuns, endOnFailure: !shrink });
    if (found !== undefined) {
      const smallest = shrink
        ? await shrinkWorld(world, found.testCase, found.disagreement)
        : { world, disagreement: found.disagreement };
      failures.push(await describeFailure(roundSeed, smallest.world, smallest.disagreement));
    } else if (failed)
      throw new Error(`The evaluator failed on a generated case, with the seed ${roundSeed}.`, {
        cause: errorInstance,
      });
    options.onProgress?.(coverage.cases, found && failures.at(-1));
  }
  return { coverage, refusals, failures };
}

/** Removes rows, in ever smaller runs, for as long as the backend still disagrees. */
async function shrinkWorld(
  start: World,
  testCase: Case,
  first: Disagreement,
): Promise<{ world: World; disagreement: Disagreement }> {
  let smallest = { world: start, disagreement: first };
  for (const table of TABLE_NAMES) {
    for (let size = start[table].length; size >= 1; size >>= 1) {
      for (let from = 0; from < smallest.world[table].length; ) {
        const world = {
          ...smallest.world,
          [table]: smallest.world[table].filter((_, i) => i < from || i >= from + size),
        };
        await first.backend.load(world);
        const { disagreement } = await checkCase(testCase, new Oracle(world), [first.backend]);
        if (disagreement === undefined) from += size;
        else smallest = { world, disagreement };
      }
    }
  }
  await first.backend.load(smallest.world);
  return smallest;
}
