import { startServers } from './servers.js';

const RULE = '!'.repeat(80);

/** Starts the servers for Vitest, and gives the function that stops them. */
export default async function setup(): Promise<() => Promise<void>> {
  const { missing, stop } = await startServers();
  warnOf(missing);
  return async () => {
    await stop();
    // Again, since the first warning has scrolled away and a run with skipped engines looks green.
    warnOf(missing);
  };
}

function warnOf(reasons: readonly string[]): void {
  for (const reason of reasons) {
    console.warn(`\n${RULE}\n${reason}\n${RULE}`);
  }
}
