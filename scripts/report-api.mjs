// Compares the public API with the reports in api/, one for each entry point, and fails if an
// exported name has no doc comment. With --update, it only rewrites the reports.
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { build, run } from './packaging/run.mjs';
import { ENTRY_POINTS, ROOT } from './packaging/workspaces.mjs';
import { undocumentedExports } from './undocumented-exports.mjs';

const REPORTS = join(ROOT, 'api');

/** API Extractor's notes in a report. They change when a doc comment does, and the API does not. */
const NOTES = /^ *\/\/ (@public|\(undocumented\)|\(No @pack).*\n/gm;

function declarationsOf({ folder, targets }) {
  return join(folder, targets.import.replace(/\.js$/, '.d.ts'));
}

function configFor(entry, output) {
  const compilerOptions = {
    target: 'es2023',
    module: 'nodenext',
    strict: true,
    skipLibCheck: true,
    types: ['node'],
  };
  const silent = { default: { logLevel: 'none' } };
  return ExtractorConfig.prepare({
    packageJsonFullPath: join(entry.folder, 'package.json'),
    configObject: {
      projectFolder: entry.folder,
      mainEntryPointFilePath: declarationsOf(entry),
      compiler: { overrideTsconfig: { compilerOptions, files: ENTRY_POINTS.map(declarationsOf) } },
      newlineKind: 'lf',
      apiReport: {
        enabled: true,
        reportFileName: entry.path.replaceAll('/', '.'),
        reportFolder: output,
        reportTempFolder: output,
        // A type that an export reaches is part of the API, whether or not it can be imported.
        includeForgottenExports: true,
      },
      messages: {
        compilerMessageReporting: { default: { logLevel: 'error' } },
        extractorMessageReporting: silent,
        tsdocMessageReporting: silent,
      },
    },
  });
}

function showOnlyErrors(message) {
  message.handled = message.logLevel !== 'error';
}

function writeReports(configs, compilerState, output) {
  for (const config of configs) {
    const { succeeded } = Extractor.invoke(config, {
      compilerState,
      localBuild: true,
      messageCallback: showOnlyErrors,
    });
    if (!succeeded) {
      throw new Error(`API Extractor cannot read ${config.mainEntryPointFilePath}.`);
    }
  }
  for (const name of readdirSync(output)) {
    const file = join(output, name);
    writeFileSync(file, readFileSync(file, 'utf8').replace(NOTES, ''));
  }
}

async function checkReports(fresh) {
  try {
    await run(ROOT, 'git', 'diff', '--no-index', '--exit-code', REPORTS, fresh);
    console.log(`api/ matches the ${ENTRY_POINTS.length} entry points.`);
  } catch (error) {
    console.error(error.message);
    console.error('The public API has changed. If that is intended, run: npm run update:api');
    process.exitCode = 1;
  }
}

function checkDocComments(program) {
  const missing = [];
  for (const entry of ENTRY_POINTS) {
    for (const name of undocumentedExports(program, declarationsOf(entry))) {
      missing.push(`  @filterspec/${entry.path}: ${name}`);
    }
  }
  if (missing.length === 0) {
    console.log('Every exported name has a doc comment.');
    return;
  }
  console.error(`Exported names without a doc comment (${missing.length}):\n${missing.join('\n')}`);
  process.exitCode = 1;
}

await build();
const fresh = mkdtempSync(join(tmpdir(), 'filterspec-api-'));
try {
  const configs = ENTRY_POINTS.map((entry) => configFor(entry, fresh));
  // Each config lists the files of every entry point, so one compilation serves them all.
  const compilerState = CompilerState.create(configs[0]);
  writeReports(configs, compilerState, fresh);
  if (process.argv.includes('--update')) {
    rmSync(REPORTS, { recursive: true, force: true });
    cpSync(fresh, REPORTS, { recursive: true });
    console.log(`Wrote the reports of ${ENTRY_POINTS.length} entry points to api/.`);
  } else {
    await checkReports(fresh);
    checkDocComments(compilerState.program);
  }
} finally {
  rmSync(fresh, { recursive: true });
}
