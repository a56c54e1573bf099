// npm run conformance -- --runs N --seed S [--only TEXT] [--old-tables | --backend MODULE]
//   [--pages | --groups] [--mysql-grammar]

import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { openBackends } from '../backends/index.js';
import { readRun, runOptions, withBackends } from '../long-run.js';
import type { Watch } from '../mysql-8/watch.js';
import { openOldBackends } from '../old-tables/backend.js';
import { oldWorldFor } from '../old-tables/worlds.js';
import type { Backend } from './backend.js';
import type { Coverage } from './coverage.js';
import { groupCasesFor } from './group-cases.js';
import { pageCasesFor, pageWorlds } from './pages.js';
import { countingPlans } from './plans.js';
import { CASES_PER_WORLD, runSuite, type SuiteOptions, type SuiteResult } from './run-suite.js';

const DEFAULT_RUNS = 10_000;
const MAX_FAILURES = 10;
const CASES_PER_LOG_LINE = 1000;

/** Fewer cases than this cannot be expected to reach every operator on every type. */
const ENOUGH_FOR_COVERAGE = 10_000;

const { values: flags } = parseArgs({
  options: {
    ...runOptions(DEFAULT_RUNS),
    backend: { type: 'string' },
    'old-tables': { type: 'boolean' },
    pages: { type: 'boolean' },
    groups: { type: 'boolean' },
    'mysql-grammar': { type: 'boolean' },
  },
});
const { runs, seed } = readRun(flags);

await withBackends(open, async (backends) => {
  const { timeZone } = new Intl.DateTimeFormat().resolvedOptions();
  const names = backends.map(({ name }) => name).join(', ');
  console.log(`Seed ${seed}, in the zone ${timeZone}: ${names}`);

  const watch = flags['mysql-grammar'] ? await startWatch() : undefined;
  const started = Date.now();
  const dataFor = flags['old-tables'] ? oldWorldFor : undefined;
  const { result, plans } = await countingPlans(() =>
    runSuite(backends, {
      runs,
      seed,
      dataFor: flags.pages ? pageWorlds(dataFor) : dataFor,
      casesFor: chosenCases(),
      maxFailures: MAX_FAILURES,
      onProgress: (cases, failure) => printProgress(cases, failure, started),
    }),
  );
  console.log(`\nPlans: ${[...plans].map(([name, count]) => `${name}: ${count}`).join(', ')}`);
  printSummary(result, backends.length);
  if (watch !== undefined) {
    printProblems(watch);
  }
  const faults = result.failures.length + (watch?.problems.size ?? 0);
  const hasFailed = faults > 0 || isTooWeak(result.coverage);
  process.exitCode = hasFailed ? 1 : 0;
});

function chosenCases(): SuiteOptions['casesFor'] {
  if (flags.pages) {
    return pageCasesFor;
  }
  return flags.groups ? groupCasesFor : undefined;
}

async function open(): Promise<Backend[]> {
  if (flags.backend === undefined) {
    const openAll = flags['old-tables'] ? openOldBackends : openBackends;
    return openAll((name) => name.includes(flags.only));
  }
  const module = await import(pathToFileURL(resolve(flags.backend)).href);
  const opened: Backend | Backend[] = await module.default();
  return Array.isArray(opened) ? opened : [opened];
}

/** The grammar takes a second to load, so other runs do without it. */
async function startWatch(): Promise<Watch> {
  const { watchStatements } = await import('../mysql-8/watch.js');
  return watchStatements();
}

function printProblems({ statements, problems }: Watch): void {
  for (const [problem, statement] of problems) {
    console.log(`\n${problem}\n${statement}\n`);
  }
  console.log(`${statements} statements parsed as MySQL 8, ${problems.size} problems`);
}

function printProgress(cases: number, failure: string | undefined, started: number): void {
  if (failure !== undefined) {
    console.log(`\n${failure}\n`);
  }
  const seconds = Math.round((Date.now() - started) / 1000);
  const line = `${cases} of ${runs} cases, ${seconds} s`;
  if (process.stderr.isTTY) {
    process.stderr.write(`${line}\r`);
  } else if (cases % CASES_PER_LOG_LINE < CASES_PER_WORLD) {
    console.error(line);
  }
}

function printSummary(
  { coverage, answers, refusals, failures }: SuiteResult,
  backendCount: number,
): void {
  const counts = [...coverage.counts].map(([name, count]) => `${name}: ${count}`);
  console.log(`\nExercised: ${counts.join(', ')}`);
  if (coverage.missing.length > 0) {
    console.log(`Never exercised: ${coverage.missing.join(', ')}`);
  }
  const selectivePercent = Math.round((100 * coverage.selective) / coverage.cases);
  console.log(`${selectivePercent}% of the cases match some rows but not all.`);
  console.log(
    `${refusals} of ${answers} answers were refusals of what a backend declares that it lacks.`,
  );
  console.log(
    `${coverage.cases} cases, ${backendCount} backends, ${failures.length} disagreements`,
  );
}

/** Agreement proves little if an operator never ran, or most filters matched all rows or none. */
function isTooWeak({ missing, selective, cases }: Coverage): boolean {
  if (runs < ENOUGH_FOR_COVERAGE || chosenCases() !== undefined) {
    return false;
  }
  return missing.length > 0 || selective < cases / 2;
}
