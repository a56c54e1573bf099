import { fileURLToPath } from 'node:url';
import { start } from './start.js';

const DEFAULT_PORT = 3000;

try {
  const demo = await start({
    port: Number(process.env.PORT || DEFAULT_PORT),
    // Not DATABASE_URL, which a shell may have set for something else.
    databaseUrl: process.argv[2] || process.env.FILTERSPEC_DEMO_DATABASE || undefined,
    webFolder: fileURLToPath(new URL('../web', import.meta.url)),
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(signal, demo.stop);
  }
  console.log(`The filterspec demo is running on ${demo.database} at ${demo.url}`);
} catch (error) {
  const { code, message } = error as NodeJS.ErrnoException;
  const advice = code === 'EADDRINUSE' ? '. Set PORT to choose another.' : '';
  console.error(`The demo could not start: ${message || code}${advice}`);
  process.exitCode = 1;
}
