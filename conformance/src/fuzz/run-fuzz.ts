import fc from 'fast-check';
import type { Backend } from '../property/backend.js';
import { casesFor } from '../property/cases.js';
import { Oracle } from '../property/oracle.js';
import { worldFor } from '../property/world.js';
import { Random } from '../random.js';
import { checkProbe } from './check-probe.js';
import { TARGETS } from './targets.js';

export interface FuzzOptions {
  readonly runs: number;
  readonly seed: number;
  /** Only the targets with this in their names. */
  readonly only?: string;
  readonly onFault?: (report: string) => void;
  readonly onProgress?: (inputs: number) => void;
}

interface Tally {
  inputs: number;
  /** How many of them a database ran. */
  ran: number;
}

export interface FuzzResult {
  /** By target. */
  readonly tallies: ReadonlyMap<string, Tally>;
  readonly faults: readonly string[];
}

const INPUTS_PER_WORLD = 10_000;
const INPUTS_AT_ONCE = 100;
const CASES_PER_WORLD = 300;
const MAX_FAULTS = 100;

/** Sends damaged input to the evaluator, and what it accepts to each backend in turn. */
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
  const onPostgres = backends.filter(({ name }) => name.endsWith('/postgres'));

  for (let done = 0; done < runs && faults.length < MAX_FAULTS; done += INPUTS_PER_WORLD) {
    // A round depends on its own seed alone, so a fault can be seen again without the rounds before it.
    const roundSeed = (seed + Math.imul(done / INPUTS_PER_WORLD, 0x85ebca6b)) | 0;
    const world = worldFor(roundSeed);
    const sampled = fc.sample(casesFor(world), { seed: roundSeed, numRuns: CASES_PER_WORLD });
    const cases = sampled.filter(({ query }) => query.filter !== undefined);
    const corpus = { random: new Random(roundSeed), cases, oracle: new Oracle(world) };
    await Promise.all(backends.map((backend) => backend.load(world)));

    let turn = 0;
    const nextBackend = (needsPostgres: boolean): Backend | undefined => {
      const able = needsPostgres ? onPostgres : backends;
      return able[turn++ % able.length];
    };
    const count = Math.min(INPUTS_PER_WORLD, runs - done);
    const tryOne = async (i: number): Promise<void> => {
      const [name, target] = corpus.random.pick(targets);
      const probe = target(corpus);
      const { ran, fault } = await checkProbe(probe, corpus.oracle, nextBackend);
      const tally = tallies.get(name) as Tally;
      tally.inputs++;
      if (ran) {
        tally.ran++;
      }
      if (fault === undefined) {
        return;
      }
      const report = `${name}, on ${probe.resource}. Repeat with --seed=${roundSeed} --runs ${i + 1}.\nInput: ${JSON.stringify(probe.input)}\n${fault}`;
      faults.push(report);
      options.onFault?.(report);
    };
    // Each input is made, and its backend chosen, before anything is awaited, so the seed decides both.
    for (let start = 0; start < count; start += INPUTS_AT_ONCE) {
      await Promise.all(
        Array.from({ length: Math.min(INPUTS_AT_ONCE, count - start) }, (_, i) =>
          tryOne(start + i),
        ),
      );
    }
    options.onProgress?.(done + count);
  }
  return { tallies, faults };
}
