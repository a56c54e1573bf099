import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig, type TestProjectConfiguration } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

const packages = fileURLToPath(new URL('packages', import.meta.url));

const resolve = {
  // Tests import the packages by their public names and run their sources.
  alias: [
    {
      find: '@filterspec/conformance/databases',
      replacement: fileURLToPath(new URL('conformance/src/databases/index.ts', import.meta.url)),
    },
    { find: '@filterspec/core/backend', replacement: `${packages}/core/src/backend.ts` },
    { find: /^@filterspec\/compat\/(.+)$/, replacement: `${packages}/compat/src/$1/index.ts` },
    { find: /^@filterspec\/client\/(.+)$/, replacement: `${packages}/client/src/$1.ts` },
    { find: /^@filterspec\/([a-z]+)$/, replacement: `${packages}/$1/src/index.ts` },
  ],
};

/** Short files, which run one after another in a process, since importing takes most of their time. */
const SHARING = [
  'conformance/test/adapters/*.test.ts',
  'packages/{client,compat,core,http,sql}/{src,test}/**/*.test.ts',
];

/** Those of them that change something global: the time zone, a driver, or an ORM's registry. */
const UNFIT_TO_SHARE = [
  'conformance/test/adapters/{mysql-8,sequelize-query,time,typeorm-entities}.test.ts',
  'packages/compat/test/restful-query.test.ts',
];

const ALL = [
  '{packages,apps}/*/{src,test}/**/*.test.ts',
  'conformance/test/**/*.test.ts',
  'test/**/*.test.ts',
];

/** The files that take longest, from the slowest down. */
const SLOWEST = [
  'conformance/test/limits.test.ts',
  'conformance/test/property.test.ts',
  'apps/demo/test/browser.test.ts',
  'conformance/test/old-tables.test.ts',
  'packages/cli/test/serve.test.ts',
  'conformance/test/callers.test.ts',
];

/** Vitest would start the shortest sources last, and leave one worker alone with them at the end. */
class SlowestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const sorted = await super.sort(files);
    const slow = SLOWEST.flatMap((path) =>
      sorted.filter(({ moduleId }) => moduleId.endsWith(path)),
    );
    return [...slow, ...sorted.filter((file) => !slow.includes(file))];
  }
}

function project(
  name: string,
  isolate: boolean,
  include: string[],
  exclude: string[],
): TestProjectConfiguration {
  const timeouts = { testTimeout: 120_000, hookTimeout: 120_000 };
  return {
    resolve,
    test: { name, isolate, include, exclude: ['**/node_modules/**', ...exclude], ...timeouts },
  };
}

export default defineConfig({
  resolve,
  test: {
    projects: [
      project('alone', true, ALL, SHARING),
      project('global', true, UNFIT_TO_SHARE, []),
      project('sharing', false, SHARING, UNFIT_TO_SHARE),
    ],
    globalSetup: 'conformance/src/databases/global-setup.ts',
    sequence: { sequencer: SlowestFirst },
    // On two cores the default is one worker, which spends much of its time waiting for a database.
    maxWorkers: Math.max(2, availableParallelism() - 1),
  },
});
