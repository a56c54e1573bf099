import fc from 'fast-check';
import type { Backend } from '../property/backend.js';
import { casesFor } from '../property/cases.js';
import { Oracle } from '../property/oracle.js';
import { worldFor } from '../property/world.js';
import { Random } from '../random.js';
import { checkProbe } from './check-probe.js';
import { type Corpus, type NamedTarget, TARGETS } from './targets.js';

/** What to run, and where to report as it goes. */
export interface FuzzOptions {
  /** How many inputs to try. */
  readonly runs: number;
  /** The same seed draws the same inputs. */
  readonly seed: number;
  /** Only the targets with this in their names. Default: all of them. */
  readonly only?: string;
  /** Called as soon as a fault is found. */
  readonly onFault?: (report: string) => void;
  /** Called after each round, with the number of inputs so far. */
  readonly onProgress?: (inputs: number) => void;
}

interface Tally {
  inputs: number;
  /** How many of them a database ran. */
  ran: number;
}

/** What a run tried and found. */
export interface FuzzResult {
  /** By target. */
  readonly tallies: ReadonlyMap<string, Tally>;
  /** A report of each, with the flags that repeat it. */
  readonly faults: readonly string[];
}

/** Inputs that are tried on the same data. */
interface Round {
  readonly seed: number;
  readonly inputs: number;
}

/** What the rounds of a run share. */
interface Run {
  readonly backends: readonly Backend[];
  readonly targets: readonly NamedTarget[];
  readonly tallies: ReadonlyMap<string, Tally>;
  report(fault: string): void;
}

const INPUTS_PER_ROUND = 10_000;
const INPUTS_AT_ONCE = 100;
const CASES_PER_ROUND = 300;
const MAX_FAULTS = 100;
/** Large and odd, so that runs with neighbouring seeds share no round. */
const SEED_STEP = 0x85ebca6b;

/** Gives each backend in turn, or each of those on PostgreSQL. */
function takeTurns(backends: readonly Backend[]): (needsPostgres: boolean) => Backend | undefined {
  const onPostgres = backends.filter(({ name }) => name.endsWith('/postgres'));
  let turn = 0;
  return (needsPostgres) => {
    const able = needsPostgres ? onPostgres : backends;
    const backend = able[turn % able.length];
    turn++;
    return backend;
  };
}

/** A round depends on its own seed alone, so a fault can be repeated without the earlier rounds. */
async function runRound({ backends, targets, tallies, report }: Run, round: Round): Promise<void> {
  const { seed } = round;
  const world = worldFor(seed);
  const sampled = fc.sample(casesFor(world), { seed, numRuns: CASES_PER_ROUND });
  const cases = sampled.filter(({ query }) => query.filter !== undefined);
  const corpus: Corpus = { random: new Random(seed), cases, oracle: new Oracle(world) };
  await Promise.all(backends.map((backend) => backend.load(world)));
  const nextBackend = takeTurns(backends);

  // The input is drawn, and its backend chosen, before anything is awaited. So the seed decides
  // both, whichever database answers first.
  const tryInput = async (index: number): Promise<void> => {
    const [name, target] = corpus.random.pick(targets);
    const probe = target(corpus);
    const { ran, fault } = await checkProbe(probe, corpus.oracle, nextBackend);
    const tally = tallies.get(name) as Tally;
    tally.inputs++;
    if (ran) {
      tally.ran++;
    }
    if (fault !== undefined) {
      const title = `${name}, on ${probe.resource}. Repeat with --seed=${seed} --runs ${index + 1}.`;
      report(`${title}\nInput: ${JSON.stringify(probe.input)}\n${fault}`);
    }
  };
  for (let start = 0; start < round.inputs; start += INPUTS_AT_ONCE) {
    const length = Math.min(INPUTS_AT_ONCE, round.inputs - start);
    await Promise.all(Array.from({ length }, (_, i) => tryInput(start + i)));
  }
}

/**
 * Sends damaged input to the evaluator, and what it accepts to each backend in turn. Throws if
 * `only` matches no target.
 */
export async function runFuzz(
  backends: readonly Backend[],
  options: FuzzOptions,
): Promise<FuzzResult> {
  const { runs, seed, only = '' } = options;
  const targets = TARGETS.filter(([name]) => name.includes(only));
  if (targets.length === 0) {
    throw new Error(`No target has "${only}" in its name.`);
  }
  const tallies = new Map(targets.map(([name]) => [name, { inputs: 0, ran: 0 }]));
  const faults: string[] = [];
  const report = (fault: string): void => {
    faults.push(fault);
    options.onFault?.(fault);
  };

  for (let done = 0; done < runs && faults.length < MAX_FAULTS; done += INPUTS_PER_ROUND) {
    const roundNumber = done / INPUTS_PER_ROUND;
    const roundSeed = (seed + Math.imul(roundNumber, SEED_STEP)) | 0;
    const inputs = Math.min(INPUTS_PER_ROUND, runs - done);
    await runRound({ backends, targets, tallies, report }, { seed: roundSeed, inputs });
    options.onProgress?.(done + inputs);
  }
  return { tallies, faults };
}
