import { FilterError, type Format, type Page } from '@filterspec/core';
import { toProblem } from '@filterspec/http';
import { paginate } from '@filterspec/knex';
import { rowsOf } from '../database/connect.js';
import { type DatabaseOptions, withDatabase } from '../database/open.js';
import { loadFormat } from '../formats.js';
import { formatTable } from '../output/table.js';
import { inertJson, note, print } from '../output/text.js';
import { diagnosing, queryStringOf, type RequestOptions, resourceNamed } from './request.js';

export type QueryCommandOptions = DatabaseOptions & RequestOptions & { readonly json?: true };

export async function query(
  location: string,
  table: string,
  filter: string,
  options: QueryCommandOptions,
): Promise<void> {
  const format = await loadFormat(options.format);
  const input = queryStringOf(filter, options);
  await withDatabase(location, options, (database) =>
    diagnosing(input, async () => {
      const [source, resource] = [rowsOf(database.db, table), resourceNamed(database, table)];
      if (options.json) await printJson(paginate(source, resource, input, { format }));
      else printPage(await paginate(source, resource, input, { format: format && withNativeResponse(format) }));
    }),
  );
}

/** Prints the body of a response, whether it is a result or a problem. */
export async function printJson(answer: Promise<unknown>): Promise<void> {
  try {
    print(inertJson(await answer));
  } catch (error) {
    if (error instanceof FilterError) print(inertJson(toProblem(error)));
    throw error;
  }
}

function withNativeResponse(format: Format<unknown>): Format {
  return { name: format.name, read: (input, context) => format.read(input, context) };
}

function printPage({ data, page, facets = {} }: Page): void {
  const facetRows = Object.entries(facets).map(([name, counts]) =>
    counts.map(({ value, count }) => ({ [name]: value, 'count()': count })),
  );
  const tables = [data, ...facetRows].filter((rows) => rows.length > 0).map(formatTable);
  if (tables.length > 0) print(tables.join('\n\n'));
  const total = page.total === undefined ? '' : ` of ${page.total}`;
  const more = page.next === null ? '' : ` For more: --after ${page.next}`;
  note(`${data.length} ${data.length === 1 ? 'row' : 'rows'}${total}.${more}`);
}
