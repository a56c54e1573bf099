import fc from 'fast-check';
import type { Backend } from './backend.js';
import { type Case, casesFor } from './cases.js';
import { checkCase, type Disagreement } from './check-case.js';
import { Coverage } from './coverage.js';
import { describeFailure } from './describe-failure.js';
import { Oracle } from './oracle.js';
import { shrinkWorld } from './shrink-world.js';
import { type World, worldFor } from './world.js';

/** How much `runSuite` runs. */
export interface SuiteOptions {
  /** The number of cases. */
  readonly runs: number;
  /** The same seed gives the same data and requests. */
  readonly seed: number;
  /** The data of each round, which is numbered from 0. Default: `worldFor`. */
  readonly dataFor?: (seed: number, round: number) => World;
  /** The cases for a round's data. Default: requests with every parameter. */
  readonly casesFor?: (world: World) => fc.Arbitrary<Case>;
  /** Whether to make a failing request and its data smaller. Default: true. */
  readonly shrink?: boolean;
  /** The run stops after this many disagreements. Default: 1. */
  readonly maxFailures?: number;
  /** Called after each set of data, with the report of its disagreement if it had one. */
  readonly onProgress?: (cases: number, failure: string | undefined) => void;
}

/** What a run found. */
export interface SuiteResult {
  /** The operators, types and parameters that the cases exercised. */
  readonly coverage: Coverage;
  /** The cases times the backends that were asked. */
  readonly answers: number;
  /** Answers that a backend refused for a gap that it declares. */
  readonly refusals: number;
  /** A report of each disagreement. */
  readonly failures: readonly string[];
}

/** How many cases run on one set of data. */
export const CASES_PER_WORLD = 200;

/** 2^32 divided by the golden ratio. The runs of the seeds 1 and 2 then share no rounds. */
const SEED_STEP = 0x9e3779b1;

/** One set of data, and how to run cases on it. */
interface Round {
  readonly world: World;
  readonly cases: fc.Arbitrary<Case>;
  readonly seed: number;
  readonly runs: number;
  readonly shrink: boolean;
}

interface Finding {
  readonly testCase: Case;
  readonly disagreement: Disagreement;
}

/**
 * Compares each backend with the evaluator on generated data and requests. A disagreement is
 * reported in the result. Throws if the data cannot be loaded, or the evaluator itself fails.
 */
export async function runSuite(
  backends: readonly Backend[],
  options: SuiteOptions,
): Promise<SuiteResult> {
  const { runs, shrink = true, maxFailures = 1, dataFor = worldFor } = options;
  const coverage = new Coverage();
  const failures: string[] = [];
  let refusals = 0;
  let answers = 0;
  for (let index = 0; coverage.cases < runs && failures.length < maxFailures; index++) {
    // `| 0` wraps the sum to 32 bits.
    const seed = (options.seed + Math.imul(index, SEED_STEP)) | 0;
    const roundRuns = Math.min(CASES_PER_WORLD, runs - coverage.cases);
    const world = dataFor(seed, index);
    const cases = (options.casesFor ?? casesFor)(world);
    const round = { world, cases, seed, runs: roundRuns, shrink };
    const playing = backends.filter((backend) => backend.holds?.(round.world) ?? true);
    const result = await runRound(round, playing, coverage);
    answers += playing.length * roundRuns;
    refusals += result.refusals;
    let failure: string | undefined;
    if (result.finding !== undefined) {
      failure = await reportOn(result.finding, round);
      failures.push(failure);
    }
    options.onProgress?.(coverage.cases, failure);
  }
  return { coverage, answers, refusals, failures };
}

/** Runs cases until the first disagreement, and adds them to `coverage`. */
async function runRound(
  { world, cases, seed, runs, shrink }: Round,
  backends: readonly Backend[],
  coverage: Coverage,
): Promise<{ finding: Finding | undefined; refusals: number }> {
  const oracle = new Oracle(world);
  await Promise.all(backends.map((backend) => backend.load(world)));

  let finding: Finding | undefined;
  let refusals = 0;
  const property = fc.asyncProperty(cases, async (testCase) => {
    // After a disagreement, each call is fast-check's attempt to shrink it. Those go only to the
    // backend at fault, and are not counted.
    const asked = finding === undefined ? backends : [finding.disagreement.backend];
    const result = await checkCase(testCase, oracle, asked);
    if (finding === undefined) {
      coverage.add(testCase, oracle);
      refusals += result.refusals;
    }
    if (result.disagreement !== undefined) {
      finding = { testCase, disagreement: result.disagreement };
    }
    return result.disagreement === undefined;
  });
  const details = await fc.check(property, { seed, numRuns: runs, endOnFailure: !shrink });
  if (details.failed && finding === undefined) {
    throw new Error(`The evaluator failed on a generated case, with the seed ${seed}.`, {
      cause: details.errorInstance,
    });
  }
  return { finding, refusals };
}

async function reportOn(
  { testCase, disagreement }: Finding,
  { world, seed, shrink }: Round,
): Promise<string> {
  if (!shrink) {
    return describeFailure(seed, world, disagreement);
  }
  const smallest = await shrinkWorld(world, testCase, disagreement);
  return describeFailure(seed, smallest.world, smallest.disagreement);
}
