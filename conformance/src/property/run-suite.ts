import fc from 'fast-check';
import type { Backend } from './backend.js';
import { type Case, casesFor } from './cases.js';
import { checkCase, type Disagreement } from './check-case.js';
import { Coverage } from './coverage.js';
import { describeFailure } from './describe-failure.js';
import { Oracle } from './oracle.js';
import { shrinkWorld } from './shrink-world.js';
import { worldFor } from './world.js';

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

/** Compares each backend with the evaluator on generated data and requests. */
export async function runSuite(
  backends: readonly Backend[],
  options: SuiteOptions,
): Promise<SuiteResult> {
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
      const result = await checkCase(
        testCase,
        oracle,
        found === undefined ? backends : [found.disagreement.backend],
      );
      if (found === undefined) {
        coverage.add(testCase, oracle);
        refusals += result.refusals;
      }
      if (result.disagreement !== undefined) {
        found = { testCase, disagreement: result.disagreement };
      }
      return result.disagreement === undefined;
    });
    const numRuns = Math.min(CASES_PER_WORLD, runs - coverage.cases);
    const { failed, errorInstance } = await fc.check(property, {
      seed: roundSeed,
      numRuns,
      endOnFailure: !shrink,
    });
    if (found !== undefined) {
      const smallest = shrink
        ? await shrinkWorld(world, found.testCase, found.disagreement)
        : { world, disagreement: found.disagreement };
      failures.push(await describeFailure(roundSeed, smallest.world, smallest.disagreement));
    } else if (failed) {
      throw new Error(`The evaluator failed on a generated case, with the seed ${roundSeed}.`, {
        cause: errorInstance,
      });
    }
    options.onProgress?.(coverage.cases, found && failures.at(-1));
  }
  return { coverage, refusals, failures };
}
