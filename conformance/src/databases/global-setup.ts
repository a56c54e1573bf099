import { startServers } from './servers.js';

export default async function setup(): Promise<() => Promise<void>> {
  const { missing, stop } = await startServers();
  const warn = (): void => {
    for (const reason of missing) {
      console.warn(`\n${'!'.repeat(80)}\n${reason}\n${'!'.repeat(80)}`);
    }
  };
  warn();
  return async () => {
    await stop();
    warn();
  };
}
