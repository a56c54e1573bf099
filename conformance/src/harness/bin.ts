import { constants } from 'node:os';
import { harness, STATUS } from './command.js';

/** A shell reports a process that a signal ended as this plus the signal's number. */
const SIGNAL_EXIT_BASE = 128;

// The implementation has a process group of its own, so Ctrl-C would leave it running.
const interrupted = new AbortController();
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
  process.on(signal, () => {
    interrupted.abort();
    process.exit(SIGNAL_EXIT_BASE + constants.signals[signal]);
  });
}

// npm runs a script at the root, and keeps the caller's folder in INIT_CWD.
const { status, output } = await harness(
  process.argv.slice(2),
  process.env.INIT_CWD,
  interrupted.signal,
);
if (status === STATUS.notStarted) {
  console.error(output);
} else {
  console.log(output);
}
process.exitCode = status;
