// `allowScripts` in package.json denies the SQLite drivers their install scripts, so that an
// install from git does not compile them. A checkout needs their binaries, and runs those scripts
// here. An older npm ignores `allowScripts`, and has run them already.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { npm, run } from './run.mjs';
import { ROOT } from './workspaces.mjs';

/** The SQLite drivers, each with code that throws if its binary is missing. */
export const DRIVERS = {
  'better-sqlite3': "require('better-sqlite3')(':memory:')",
  sqlite3: "require('sqlite3')",
};

async function installDriver([name, probe]) {
  const folder = join(ROOT, 'node_modules', name);
  if (!existsSync(folder)) {
    return;
  }
  try {
    await run(ROOT, process.execPath, '--eval', probe);
  } catch {
    console.log(
      `Installing the binary of ${name}. Without a prebuilt one, it compiles for a few minutes.`,
    );
    await npm(folder, 'run', 'install');
  }
}

/** Installs the binary of each driver that lacks one. */
export async function installDrivers() {
  await Promise.all(Object.entries(DRIVERS).map(installDriver));
}
