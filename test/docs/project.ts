import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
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

// A sample may leave a server or a pool open, and the timer then ends the process. It is `unref`ed,
// so a sample that leaves nothing open exits at once.
const RUN = 'import(process.argv[1]).then(() => setTimeout(process.exit, 1000).unref())';

const TIMEOUT_MS = 100_000;

/** A user's project, outside the repository, that holds samples and imports the built packages. */
export class Project {
  private readonly folder = mkdtempSync(join(tmpdir(), 'filterspec-docs-'));

  constructor(private readonly samples: readonly Sample[]) {
    symlinkSync(join(ROOT, 'node_modules'), join(this.folder, 'node_modules'), 'junction');
    writeFileSync(join(this.folder, 'package.json'), '{ "type": "module" }');
    for (const { page, file, code } of samples) {
      mkdirSync(join(this.folder, page), { recursive: true });
      // The root package exists only once packed. Its `filterspec/core` is `@filterspec/core`.
      writeFileSync(
        join(this.folder, page, file),
        code.replaceAll("'filterspec/", "'@filterspec/"),
      );
    }
  }

  /** Returns the compiler's errors. */
  async compile(): Promise<string> {
    // `declare module` changes types throughout a program, so such a sample is compiled alone.
    const augmenting = this.samples.filter(({ code }) => /^declare (module|global)/m.test(code));
    const programs = [
      this.samples.filter((sample) => !augmenting.includes(sample)),
      ...augmenting.map((sample) => [sample]),
    ];
    const configs = programs.map((samples, index) => {
      const config = join(this.folder, `tsconfig.${index}.json`);
      const files = samples.map(({ page, file }) => join(page, file));
      writeFileSync(config, JSON.stringify({ compilerOptions, files }));
      return config;
    });
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
    const { status, output } = await node(this.folder, tsc, '--build', ...configs);
    return status === 0 ? '' : `tsc exited with ${status}:\n${output}`;
  }

  /** Runs a compiled sample in an empty folder. */
  run({ page, file }: Sample): Promise<Outcome> {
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

async function node(cwd: string, ...args: string[]): Promise<Outcome> {
  const child = spawn(process.execPath, args, {
    cwd,
    env: { ...process.env, FORCE_COLOR: '0' },
    stdio: ['ignore', 'pipe', 'pipe'],
    timeout: TIMEOUT_MS,
  });
  const [stdout, stderr, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  return { status, output: stdout + stderr };
}
