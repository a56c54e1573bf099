// Compares the public API with the reports in api/, one for each entry point. With --update, rewrites them.
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { build, run } from './packaging/run.mjs';
import { ENTRY_POINTS, ROOT } from './packaging/workspaces.mjs';

const REPORTS = join(ROOT, 'api');
const declarationsOf = ({ folder, targets }) =>
  join(folder, targets.import.replace(/\.js$/, '.d.ts'));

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

function writeReports(output) {
  const configs = ENTRY_POINTS.map((entry) => configFor(entry, output));
  const compilerState = CompilerState.create(configs[0]);
  const messageCallback = (message) => {
    message.handled = message.logLevel !== 'error';
  };
  for (const config of configs) {
    const { succeeded } = Extractor.invoke(config, {
      compilerState,
      localBuild: true,
      messageCallback,
    });
    if (!succeeded) {
      throw new Error(`API Extractor cannot read ${config.mainEntryPointFilePath}.`);
    }
  }
  // These lines change when a comment does, and the API does not.
  for (const file of readdirSync(output).map((name) => join(output, name))) {
    writeFileSync(
      file,
      readFileSync(file, 'utf8').replace(/^ *\/\/ (@public|\(undocumented\)|\(No @pack).*\n/gm, ''),
    );
  }
}

await build();
const fresh = mkdtempSync(join(tmpdir(), 'filterspec-api-'));
try {
  writeReports(fresh);
  if (process.argv.includes('--update')) {
    rmSync(REPORTS, { recursive: true, force: true });
    cpSync(fresh, REPORTS, { recursive: true });
  }
  await run(ROOT, 'git', 'diff', '--no-index', '--exit-code', REPORTS, fresh).then(
    () => console.log(`api/ matches the ${ENTRY_POINTS.length} entry points.`),
    ({ message }) => {
      console.error(
        `${message}\nThe public API has changed. If that is intended, run: npm run update:api`,
      );
      process.exitCode = 1;
    },
  );
} finally {
  rmSync(fresh, { recursive: true });
}
