import { createRequire } from 'node:module';
import { Command, InvalidArgumentError, Option } from 'commander';
import { withoutCredentials } from './failure.js';
import { FORMAT_NAMES } from './formats.js';
import { note } from './output/text.js';

const DB = 'a SQLite file, postgres://… or mysql://…';

const EXAMPLES = `
Examples:
  filterspec query music.sqlite Track "Album.Title icontains live" --sort -Milliseconds
  filterspec serve postgres://reader@localhost/shop --tables orders,customers
  filterspec convert --from odata '$filter=Total gt 5&$top=10'

Exit codes: 1 the query was refused, 2 wrong usage, 3 the database or the port failed.`;

/** Each command's code is loaded when it runs, so that none waits for the others' libraries. */
export function createProgram(): Command {
  const { version } = createRequire(import.meta.url)('@filterspec/cli/package.json');
  const program = new Command('filterspec')
    .description('Query, explain or serve an existing database, read-only.')
    .version(version)
    .addHelpText('after', EXAMPLES)
    .configureOutput({ outputError })
    .exitOverride();

  requestCommand(program.command('query').description('print the rows that match a filter')).action(
    async (db, table, filter = '', options) =>
      (await import('./commands/query.js')).query(db, table, filter, options),
  );

  requestCommand(
    program
      .command('explain')
      .description("run a query, and print its AST, its SQL and the database's plan"),
  ).action(async (db, table, filter = '', options) =>
    (await import('./commands/explain.js')).explain(db, table, filter, options),
  );

  databaseOptions(
    program.command('serve').description('serve a read-only API on 127.0.0.1').argument('<db>', DB),
  )
    .option('-p, --port <number>', 'the port, or 0 for any free one', port, 3000)
    .option('--timeout <seconds>', 'how long a statement may run', seconds, 10)
    .addOption(formatOption('--format <name>', 'read requests in another format'))
    .action(async (db, options) => (await import('./commands/serve.js')).serve(db, options));

  databaseOptions(
    program.command('types').description('print TypeScript types for @filterspec/client'),
  )
    .argument('<source>', `${DB}; or a .json file from describeResource`)
    .action(async (source, options) =>
      (await import('./commands/types.js')).types(source, options),
    );

  databaseOptions(
    program.command('convert').description('print the native query for one in another format'),
  )
    .argument('<query>', 'a query string, a URL, or a filter alone')
    .addOption(formatOption('--from <name>', 'its format').makeOptionMandatory())
    .option('--db <db>', `take the fields' types from ${DB}`)
    .option('--table <name>', 'the table in --db')
    .option('--json', 'print the parameters as a JSON object')
    .action(async (query, options) =>
      (await import('./commands/convert.js')).convert(query, options),
    );

  return program;
}

const PARAMETER_FLAGS = {
  '-q, --search <words>': 'keywords, in any string column',
  '-s, --sort <terms>': 'such as -Total,Customer.LastName',
  '-l, --limit <number>': 'the most rows (default: 50)',
  '--offset <number>': 'rows to skip',
  '--after <cursor>': 'the page after a cursor',
  '--before <cursor>': 'the page before a cursor',
  '--select <fields>': 'the fields to print',
  '--include <relations>': 'relations to embed',
  '--group <fields>': 'such as Country,month(Date)',
  '--aggregate <calls>': 'such as count(),sum(Total)',
  '--having <filter>': 'the groups to keep',
  '--facets <fields>': 'count the values of these fields',
  '--distinct <fields>': 'the first row for each value',
  '--tz <zone>': 'the zone of dates in the query (default: UTC)',
};

function requestCommand(command: Command): Command {
  command
    .argument('<db>', DB)
    .argument('<table>', 'a table or a view')
    .argument('[filter]', 'such as "Total gt 5"');
  // A repeated flag means what a repeated parameter does.
  for (const [flags, description] of Object.entries(PARAMETER_FLAGS)) {
    command.option(flags, description, (value: string, earlier: string[] = []) => [
      ...earlier,
      value,
    ]);
  }
  return databaseOptions(command)
    .option('--count', 'count all the rows that match')
    .option('--json', 'print JSON')
    .addOption(
      formatOption(
        '--format <name>',
        'read the filter, or a whole query string, in another format',
      ),
    );
}

function databaseOptions(command: Command): Command {
  return command
    .option(
      '--tables <names>',
      'only these tables, separated by commas',
      (value: string, earlier: string[] = []) => [
        ...earlier,
        ...value.split(',').map((name) => name.trim()),
      ],
    )
    .option('--config <file>', 'a JSON file that narrows or adjusts the tables')
    .option('--schema <name>', 'a PostgreSQL schema (default: the search path)');
}

function formatOption(flags: string, description: string): Option {
  return new Option(flags, description).choices(FORMAT_NAMES);
}

function port(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) {
    return Number(text);
  }
  throw new InvalidArgumentError('Expected a number from 0 to 65535.');
}

function seconds(text: string): number {
  if (/^[\d.]+$/.test(text) && Number(text) >= 0.001 && Number(text) <= 86_400) {
    return Number(text);
  }
  throw new InvalidArgumentError('Expected a number from 0.001 to 86400.');
}

function outputError(text: string): void {
  const advice = text.includes('too many arguments') ? ' Put quotes around a filter.' : '';
  note(
    withoutCredentials(
      text
        .replace(/^error: /, '')
        .trim()
        .replaceAll('\n', ' '),
    ) + advice,
  );
}
