import { CommanderError } from 'commander';
import { EXIT, Failure } from './failure.js';
import { note } from './output/text.js';
import { createProgram } from './program.js';

// `filterspec query … | head` closes the pipe before all is written, which is not a failure.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') {
    throw error;
  }
});

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    // Commander has printed its own message. It also throws after --help and --version, with 0.
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.usage;
  } else {
    note((error as Error).message);
    process.exitCode = error instanceof Failure ? error.exitCode : EXIT.failed;
  }
}
