import { constants } from 'node:os';
import { harness } from './command.js';

// The implementation has a process group of its own, which the terminal's signals do not reach.
const interrupted = new AbortController();
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.on(signal, () => {
    interrupted.abort();
    process.exit(128 + constants.signals[signal]);
  });
}

// npm runs a script at the root, and keeps the caller's folder in INIT_CWD.
const { status, output } = await harness(
  process.argv.slice(2),
  process.env.INIT_CWD,
  interrupted.signal,
);
console[status === 2 ? 'error' : 'log'](output);
process.exitCode = status;
