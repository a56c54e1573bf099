// npm run bench -- [--SECTION]... [sqlite] [postgres] [mysql] [--seconds N] [--rows N]
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { ENGINES, isAvailable, startServers } from '../../dist/esm/databases/index.js';
import { benchCompiling } from './core/compiling.js';
import { benchGrowth } from './core/growth.js';
import { benchInMemory } from './core/in-memory.js';
import { benchParsing } from './core/parsing.js';
import { benchOrdinary } from './ordinary/compare.js';
import { benchTenfold } from './ordinary/tenfold.js';
import { FilledDatabases, type Run } from './run.js';
import { benchSharded } from './sharded.js';
import { benchTuned } from './tuned/compare.js';
import { benchSpecial } from './tuned/special.js';

/** The sections that need a database, by their flags. */
const SECTIONS: Readonly<Record<string, (run: Run) => Promise<void>>> = {
  ordinary: benchOrdinary,
  tenfold: benchTenfold,
  tuned: benchTuned,
  special: benchSpecial,
  sharded: benchSharded,
};

const FLAG = { type: 'boolean' } as const;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    ordinary: FLAG,
    tenfold: FLAG,
    tuned: FLAG,
    special: FLAG,
    sharded: FLAG,
    core: FLAG,
    seconds: { type: 'string', default: '0.5' },
    rows: { type: 'string', default: '300000' },
  },
});

/** Below this, a tenth of the rows would not fill the pages that the requests ask for. */
const MIN_ROWS = 10_000;

function refuse(message: string): never {
  console.error(message);
  process.exit(2);
}

/** The sections that are named. An engine alone means all its sections, and nothing means all. */
function chooseSections(): string[] {
  const all = [...Object.keys(SECTIONS), 'core'];
  const flagged = all.filter((name) => name in values);
  if (flagged.length === 0 && positionals.length === 0) {
    return all;
  }
  const namesEngine = ENGINES.some((engine) => positionals.includes(engine));
  const chosen = flagged.length === 0 && namesEngine ? Object.keys(SECTIONS) : flagged;
  return positionals.includes('core') ? [...chosen, 'core'] : chosen;
}

async function benchDatabases(sections: readonly string[]): Promise<void> {
  const named = ENGINES.filter((engine) => positionals.includes(engine));
  const servers = await startServers();
  const run: Run = {
    engines: (named.length > 0 ? named : ENGINES).filter(isAvailable),
    seconds: Number(values.seconds),
    rows: Number(values.rows),
    databases: new FilledDatabases(),
  };
  try {
    for (const reason of servers.missing) {
      console.warn(reason);
    }
    for (const section of sections) {
      await SECTIONS[section]?.(run);
    }
  } finally {
    await run.databases.dropAll();
    await servers.stop();
  }
}

for (const word of positionals) {
  if (![...ENGINES, 'core'].includes(word)) {
    refuse(`${word} is no engine. The engines are ${ENGINES.join(', ')}.`);
  }
}
if (!(Number(values.seconds) >= 0)) {
  refuse('--seconds takes a number.');
}
if (!(Number(values.rows) > 0 && Number(values.rows) % MIN_ROWS === 0)) {
  refuse(`--rows takes a multiple of ${MIN_ROWS}.`);
}

// The hand-written queries give days without a zone. In any zone but UTC they would match other
// rows than the requests do.
process.env.TZ = 'UTC';
process.env.PGOPTIONS = '-c TimeZone=UTC';

console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}.`);
const sections = chooseSections();
// The core goes first, before the requests of the other sections have shaped the compiled code.
if (sections.includes('core')) {
  for (const bench of [benchParsing, benchCompiling, benchInMemory, benchGrowth]) {
    await bench();
  }
}
if (sections.some((section) => section in SECTIONS)) {
  await benchDatabases(sections);
}
