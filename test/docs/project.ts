// A user's project, outside the repository, that holds the samples and imports the built packages.
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ROOT } from './pages.js';
import type { Sample } from './samples.js';

const compilerOptions = {
  strict: true,
  target: 'es2023',
  module: 'nodenext',
  types: ['node'],
  skipLibCheck: true,
  experimentalDecorators: true,
  emitDecoratorMetadata: true,
};

// A sample may leave a server or a pool open. The timer then ends it, and otherwise delays nothing.
const RUN = 'import(process.argv[1]).then(() => setTimeout(process.exit, 1000).unref())';

export class Project {
  private readonly folder = mkdtempSync(join(tmpdir(), 'filterspec-docs-'));

  constructor(private readonly samples: readonly Sample[]) {
    symlinkSync(join(ROOT, 'node_modules'), join(this.folder, 'node_modules'), 'junction');
    writeFileSync(join(this.folder, 'package.json'), '{ "type": "module" }');
    for (const { page, file, code } of samples) {
      mkdirSync(join(this.folder, page), { recursive: true });
      // The subpaths of the root package are the same modules.
      writeFileSync(
        join(this.folder, page, file),
        code.replaceAll("'filterspec/", "'@filterspec/"),
      );
    }
  }

  /** Returns the compiler's errors. */
  compile(): string {
    // An augmentation holds throughout a program, so it would change the types of the other samples.
    const augmenting = this.samples.filter(({ code }) => /^declare (module|global)/m.test(code));
    const programs = [
      this.samples.filter((sample) => !augmenting.includes(sample)),
      ...augmenting.map((one) => [one]),
    ];
    const configs = programs.map((samples, index) => {
      const config = join(this.folder, `tsconfig.${index}.json`);
      const files = samples.map(({ page, file }) => join(page, file));
      writeFileSync(config, JSON.stringify({ compilerOptions, files }));
      return config;
    });
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
    const { status, output } = node(this.folder, tsc, '--build', ...configs);
    return status === 0 ? '' : `tsc exited with ${status}:\n${output}`;
  }

  /** Runs a compiled sample in an empty folder. */
  run({ page, file }: Sample): Outcome {
    const module = pathToFileURL(join(this.folder, page, file.replace(/ts$/, 'js')));
    return node(mkdtempSync(join(this.folder, 'run-')), '--eval', RUN, module.href);
  }

  remove(): void {
    rmSync(this.folder, { recursive: true });
  }
}

interface Outcome {
  readonly status: number | null;
  readonly output: string;
}

function node(cwd: string, ...args: string[]): Outcome {
  const env = { ...process.env, FORCE_COLOR: '0' };
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd,
    env,
    encoding: 'utf8',
    timeout: 100_000,
  });
  return { status, output: stdout + stderr };
}
