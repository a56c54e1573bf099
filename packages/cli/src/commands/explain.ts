import { parseQuery, printQuery, type Query } from '@filterspec/core';
import { explain as explainQuery } from '@filterspec/knex';
import { rowsOf } from '../database/connect.js';
import { withDatabase } from '../database/open.js';
import { loadFormat, readInFormat } from '../formats.js';
import { inert, inertJson, print } from '../output/text.js';
import { printJson, type QueryCommandOptions } from './query.js';
import { diagnosing, queryStringOf, resourceNamed } from './request.js';

type Report = Awaited<ReturnType<typeof explainQuery>> & { readonly query: Query };

export async function explain(
  location: string,
  table: string,
  filter: string,
  options: QueryCommandOptions,
): Promise<void> {
  const format = await loadFormat(options.format);
  const input = queryStringOf(filter, options);
  await withDatabase(location, options, (database) => {
    const resource = resourceNamed(database, table);
    const report = async (): Promise<Report> => ({
      query: format ? readInFormat(format, input, resource) : parseQuery(input, { limits: resource.limits }),
      ...(await explainQuery(rowsOf(database.db, table), resource, input, { format })),
    });
    return diagnosing(input, async () => (options.json ? printJson(report()) : print(formatReport(await report()))));
  });
}

function formatReport({ query, statements, indexes }: Report): string {
  const numbered = (title: string, i: number): string => (statements.length > 1 ? `${title} ${i + 1}` : title);
  const sections: (readonly [title: string, lines: readonly string[]])[] = [
    ['Query', Object.entries(printQuery(query)).map(([param, text]) => `${param}: ${text}`)],
    ['AST', query.filter === undefined ? [] : treeLines(query.filter)],
    ...statements.flatMap(({ sql, params, plan }, i) => [
      [numbered('SQL', i), params.length > 0 ? [sql, `-- parameters: ${inertJson(params, 0)}`] : [sql]] as const,
      [numbered('Plan', i), plan] as const,
    ]),
    ['Indexes that would help', indexes.flatMap(({ reason, ddl }) => [`-- ${reason}`, ...ddl.split('\n')])],
  ];
  return sections
    .filter(([, lines]) => lines.length > 0)
    .map(([title, lines]) => [title, ...lines.map((line) => `  ${inert(line)}`)].join('\n'))
    .join('\n\n');
}

const LINE_WIDTH = 100;

/** JSON in which each node that fits has one line. */
function treeLines(node: unknown): string[] {
  const compact = JSON.stringify(node);
  if (compact.length <= LINE_WIDTH || typeof node !== 'object' || node === null) return [compact];
  const isArray = Array.isArray(node);
  const members = Object.entries(node).flatMap(([key, value], i, all) => {
    const text = `${isArray ? '' : `${JSON.stringify(key)}: `}${treeLines(value).join('\n')}`;
    return `${text}${i < all.length - 1 ? ',' : ''}`.split('\n');
  });
  return [isArray ? '[' : '{', ...members.map((line) => `  ${line}`), isArray ? ']' : '}'];
}
