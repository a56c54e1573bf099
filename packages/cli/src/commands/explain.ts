import { parseQuery, printQuery, type Query } from '@filterspec/core';
import { type Explanation, explain as explainQuery } from '@filterspec/knex';
import { readInFormat } from '../formats.js';
import { inert, inertJson, print } from '../output/text.js';
import { printJson } from './refusal.js';
import { type Request, type RequestArguments, withRequest } from './request.js';

type Report = Explanation & { readonly query: Query };

export function explain(...args: RequestArguments): Promise<void> {
  return withRequest(args, async (request) => {
    if (request.json) {
      await printJson(reportOn(request));
    } else {
      print(formatReport(await reportOn(request)));
    }
  });
}

async function reportOn({ source, resource, input, format }: Request): Promise<Report> {
  const query = format
    ? readInFormat(format, input, resource)
    : parseQuery(input, { limits: resource.limits });
  return { query, ...(await explainQuery(source, resource, input, { format })) };
}

function formatReport({ query, statements, indexes }: Report): string {
  const numbered = (title: string, i: number): string =>
    statements.length > 1 ? `${title} ${i + 1}` : title;
  const sections: (readonly [title: string, lines: readonly string[]])[] = [
    ['Query', Object.entries(printQuery(query)).map(([param, text]) => `${param}: ${text}`)],
    ['AST', query.filter === undefined ? [] : treeLines(query.filter)],
    ...statements.flatMap(({ sql, params, plan }, i) => [
      [
        numbered('SQL', i),
        params.length > 0 ? [sql, `-- parameters: ${inertJson(params, 0)}`] : [sql],
      ] as const,
      [numbered('Plan', i), plan] as const,
    ]),
    [
      'Indexes that would help',
      indexes.flatMap(({ reason, ddl }) => [`-- ${reason}`, ...ddl.split('\n')]),
    ],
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
  if (compact.length <= LINE_WIDTH || typeof node !== 'object' || node === null) {
    return [compact];
  }
  const isArray = Array.isArray(node);
  const members = Object.entries(node).flatMap(([key, value], i, all) => {
    const text = `${isArray ? '' : `${JSON.stringify(key)}: `}${treeLines(value).join('\n')}`;
    return `${text}${i < all.length - 1 ? ',' : ''}`.split('\n');
  });
  return [isArray ? '[' : '{', ...members.map((line) => `  ${line}`), isArray ? ']' : '}'];
}
