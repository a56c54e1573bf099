// Builds the package in the working directory twice: for `import` and for `require`.
import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { compileGrammars } from './compile-grammars.mjs';

const { grammars = [], exports } = JSON.parse(readFileSync('package.json', 'utf8'));
const typescriptManifest = createRequire(import.meta.url).resolve('typescript/package.json');
const tscPath = join(dirname(typescriptManifest), 'bin/tsc');

function tsc(...flags) {
  execFileSync(process.execPath, [tscPath, '-p', 'tsconfig.json', ...flags], { stdio: 'inherit' });
}

rmSync('dist', { recursive: true, force: true });
// The tests run from the sources, so they need the parsers there too.
compileGrammars(grammars, 'es', 'src');

tsc('--outDir', 'dist/esm');
compileGrammars(grammars, 'es', 'dist/esm');

if (exports?.['.']?.require) {
  tsc('--outDir', 'dist/cjs', '--module', 'commonjs', '--moduleResolution', 'bundler');
  compileGrammars(grammars, 'commonjs', 'dist/cjs');
  writeFileSync('dist/cjs/package.json', '{ "type": "commonjs", "sideEffects": false }\n');
}
