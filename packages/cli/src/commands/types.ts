import { describeResources } from '@filterspec/http';
import { type Database, type DatabaseOptions, withDatabase } from '../database/open.js';
import { Failure } from '../failure.js';
import { note, print } from '../output/text.js';
import { formatTypes } from '../output/typescript.js';

/**
 * Runs `filterspec types` on a database, or on a `.json` file from `describeResource`. Throws a
 * `Failure` if either cannot be read.
 */
export async function types(source: string, options: DatabaseOptions): Promise<void> {
  const isDescriptionFile = /\.json$/i.test(source) && !source.includes('://');
  if (isDescriptionFile) {
    await printTypesOfFile(source, options);
  } else {
    await withDatabase(source, options, printTypesOfDatabase);
  }
}

function printTypesOfDatabase({ resources, omissions }: Database): void {
  for (const { message } of omissions) {
    note(message);
  }
  const description = describeResources(Object.fromEntries(resources));
  print(formatTypes(description));
}

async function printTypesOfFile(path: string, options: DatabaseOptions): Promise<void> {
  if (options.tables ?? options.config ?? options.schema) {
    throw new Failure(
      '--tables, --config and --schema are for a database, not a saved description.',
    );
  }
  const { readDescription } = await import('../config/description.js');
  print(formatTypes(readDescription(path)));
}
