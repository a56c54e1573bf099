import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { ROOT } from './workspaces.mjs';

/** Resolves to a command's standard output. If it fails, the error holds all that it printed. */
export async function run(cwd, command, ...args) {
  const child = spawn(command, args, { cwd, stdio: ['ignore', 'pipe', 'pipe'] });
  const [output, errors, [status]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  if (status !== 0) {
    throw new Error(`${[command, ...args].join(' ')} failed in ${cwd}:\n${output}${errors}`);
  }
  return output;
}

/** Runs the npm that started this script. */
export function npm(cwd, ...args) {
  const script = process.env.npm_execpath;
  if (script === undefined) {
    return run(cwd, 'npm', ...args);
  }
  return run(cwd, process.execPath, script, ...args);
}

/** Builds the packages that a Turborepo filter selects, unless they are up to date. */
export function build(filter = './packages/*') {
  const turbo = join(ROOT, 'node_modules/turbo/bin/turbo');
  return run(ROOT, process.execPath, turbo, 'run', 'build', `--filter=${filter}`);
}

/** Runs `npm pack` in the checkout. Resolves to each tarball's `path` and `files`, by package. */
export async function pack(destination, ...flags) {
  const report = await npm(ROOT, 'pack', '--json', `--pack-destination=${destination}`, ...flags);
  const tarballs = {};
  for (const { name, filename, files } of Object.values(JSON.parse(report))) {
    tarballs[name] = { path: join(destination, filename), files: files.map(({ path }) => path) };
  }
  return tarballs;
}
