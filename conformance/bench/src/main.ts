// npm run bench -- [core] [sqlite] [postgres] [mysql] [--seconds N]
import { availableParallelism, cpus } from 'node:os';
import { parseArgs } from 'node:util';
import {
  createDatabase,
  ENGINES,
  type EngineName,
  isAvailable,
  startServers,
} from '../../dist/esm/databases/index.js';
import { benchCompiling } from './compiling.js';
import { benchDatabase } from './databases.js';
import { benchGrowth } from './growth.js';
import { benchInMemory } from './in-memory.js';
import { benchParsing } from './parsing.js';
import { loadShop } from './shop.js';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seconds: { type: 'string', default: '1' } },
});

function isWanted(part: string): boolean {
  return positionals.length === 0 || positionals.includes(part);
}

async function benchEngine(engine: EngineName): Promise<void> {
  const database = await createDatabase(engine);
  try {
    await loadShop(database);
    await benchDatabase(database, Number(values.seconds));
  } finally {
    await database.drop();
  }
}

// The hand-written queries give days without a zone. In any zone but UTC they would match other
// rows than the requests do.
process.env.TZ = 'UTC';
process.env.PGOPTIONS = '-c TimeZone=UTC';

console.log(
  `Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0]?.model}. Each ratio is our median time over the other's.`,
);
if (isWanted('core')) {
  for (const bench of [benchParsing, benchCompiling, benchInMemory, benchGrowth]) {
    await bench();
  }
}

if (ENGINES.some(isWanted)) {
  const servers = await startServers();
  try {
    for (const reason of servers.missing) {
      console.warn(reason);
    }
    for (const engine of ENGINES.filter(isWanted).filter(isAvailable)) {
      await benchEngine(engine);
    }
  } finally {
    await servers.stop();
  }
}
