import { CommanderError } from 'commander';
import { EXIT, Failure } from './failure.js';
import { note } from './output/text.js';
import { createProgram } from './program.js';

// As with `| head`: the reader has had enough.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') {
    throw error;
  }
});

try {
  await createProgram().parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT.usage;
  } else {
    note((error as Error).message);
    process.exitCode = error instanceof Failure ? error.exitCode : EXIT.failed;
  }
}
