// `allowScripts` denies the SQLite drivers their install scripts, so that an install from git does not compile them.
// A checkout needs them, and runs those scripts here. An npm without `allowScripts` has already done so.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { npm, run } from './run.mjs';
import { ROOT } from './workspaces.mjs';

/** Each with code that loads its binary. */
export const DRIVERS = {
  'better-sqlite3': "require('better-sqlite3')(':memory:')",
  sqlite3: "require('sqlite3')",
};

async function installDriver([name, probe]) {
  const folder = join(ROOT, 'node_modules', name);
  if (!existsSync(folder)) {
    return;
  }
  await run(ROOT, process.execPath, '--eval', probe).catch(() => {
    console.log(
      `Installing the binary of ${name}. Without a prebuilt one, it compiles for a few minutes.`,
    );
    return npm(folder, 'run', 'install');
  });
}

export async function installDrivers() {
  await Promise.all(Object.entries(DRIVERS).map(installDriver));
}
