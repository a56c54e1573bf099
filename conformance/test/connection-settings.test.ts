// The property suite, through connections whose settings change how values are sent and shown.
import { paginate } from '@filterspec/knex';
import knexFactory from 'knex';
import { expect, onTestFinished, test } from 'vitest';
import { knexBackend } from '../src/backends/knex.js';
import {
  createDatabase,
  type EngineName,
  isAvailable,
  knexConfig,
} from '../src/databases/index.js';
import { CALLER_RANGE, runSuite, TABLES } from '../src/property/index.js';

type Settings = { readonly statement?: string; readonly connection?: (url: string) => object };

const SETTINGS: [EngineName, string, Settings][] = [
  [
    'sqlite',
    'case_sensitive_like and safeIntegers',
    {
      statement: 'PRAGMA case_sensitive_like = ON',
      connection: (filename) => ({ filename, options: { safeIntegers: true } }),
    },
  ],
  [
    'postgres',
    'DateStyle, extra_float_digits and old strings',
    {
      statement:
        "SET DateStyle = 'German, DMY'; SET extra_float_digits = -3; SET standard_conforming_strings = off",
    },
  ],
  [
    'mysql',
    'utf8mb3 and nestTables',
    { connection: (uri) => ({ uri, charset: 'utf8', nestTables: '_' }) },
  ],
  [
    'mysql',
    'latin1 and rowsAsArray',
    { connection: (uri) => ({ uri, charset: 'latin1', rowsAsArray: true }) },
  ],
  [
    'mysql',
    'a strict SQL mode and no typeCast',
    {
      statement: "SET sql_mode = 'ANSI,ONLY_FULL_GROUP_BY,NO_BACKSLASH_ESCAPES'",
      connection: (uri) => ({ uri, typeCast: false }),
    },
  ],
];

for (const [engine, name, { statement, connection }] of SETTINGS) {
  test.runIf(isAvailable(engine))(
    `${engine} with ${name} agrees with the evaluator`,
    { timeout: 600_000 },
    async () => {
      const database = await createDatabase(engine);
      const plain = await knexBackend(database);
      const config = {
        ...knexConfig(database),
        pool: { min: 1, max: 1 },
        version: engine === 'mysql' ? 'latest' : undefined,
      };
      const knex = knexFactory({
        ...config,
        ...(connection && { connection: connection(database.url) }),
      });
      onTestFinished(() => knex.destroy().then(plain.close));
      await (statement && knex.raw(statement));

      const sourceOf = ({ resource, narrowed }) => {
        const { name: key } = TABLES[resource][0];
        const all = knex(resource);
        return narrowed
          ? all.where(key, '<', CALLER_RANGE.below).orWhere(key, '>', CALLER_RANGE.above)
          : all;
      };
      const backend = {
        ...plain,
        attach: undefined,
        paginate: (request) =>
          paginate(sourceOf(request), plain.resources[request.resource], request.input, request),
      };
      const { failures } = await runSuite([backend], { runs: 400, seed: 4 });
      expect(failures.join('\n')).toBe('');
    },
  );
}
