import { describeResources } from '@filterspec/http';
import { type DatabaseOptions, withDatabase } from '../database/open.js';
import { Failure } from '../failure.js';
import { note, print } from '../output/text.js';
import { formatTypes } from '../output/typescript.js';

export async function types(source: string, options: DatabaseOptions): Promise<void> {
  if (source.includes('://') || !/\.json$/i.test(source)) {
    return withDatabase(source, options, ({ resources, omissions }) => {
      for (const { message } of omissions) {
        note(message);
      }
      print(formatTypes(describeResources(Object.fromEntries(resources))));
    });
  }
  if (options.tables ?? options.config ?? options.schema) {
    throw new Failure(
      '--tables, --config and --schema are for a database, not a saved description.',
    );
  }
  const { readDescription } = await import('../config/description.js');
  print(formatTypes(readDescription(source)));
}
