import { printQuery, type Query } from '@filterspec/core';
import type { Explanation } from '@filterspec/knex';
import { inert, inertJson } from './text.js';

/** What `filterspec explain` prints. */
export type Report = Explanation & { readonly query: Query };

interface Section {
  readonly title: string;
  readonly lines: readonly string[];
}

const LINE_WIDTH = 100;

/** A report as titled sections. An empty section is left out. */
export function formatReport({ query, statements, indexes }: Report): string {
  const paramLines = Object.entries(printQuery(query)).map(([param, text]) => `${param}: ${text}`);
  const indexLines = indexes.flatMap(({ reason, ddl }) => [`-- ${reason}`, ...ddl.split('\n')]);
  const sections: Section[] = [
    { title: 'Query', lines: paramLines },
    { title: 'AST', lines: query.filter === undefined ? [] : treeLines(query.filter) },
    ...statementSections(statements),
    { title: 'Indexes that would help', lines: indexLines },
  ];
  return sections
    .filter(({ lines }) => lines.length > 0)
    .map(formatSection)
    .join('\n\n');
}

function statementSections(statements: Report['statements']): Section[] {
  const sections: Section[] = [];
  for (const [index, { sql, params, plan }] of statements.entries()) {
    const number = statements.length > 1 ? ` ${index + 1}` : '';
    const sqlLines = [sql];
    if (params.length > 0) {
      sqlLines.push(`-- parameters: ${inertJson(params, 0)}`);
    }
    sections.push({ title: `SQL${number}`, lines: sqlLines });
    sections.push({ title: `Plan${number}`, lines: plan });
  }
  return sections;
}

function formatSection({ title, lines }: Section): string {
  return [title, ...indent(lines.map(inert))].join('\n');
}

/** Indented JSON, in which a node that fits in `LINE_WIDTH` stays on one line. */
function treeLines(node: unknown): string[] {
  const compact = JSON.stringify(node);
  if (compact.length <= LINE_WIDTH || typeof node !== 'object' || node === null) {
    return [compact];
  }
  if (Array.isArray(node)) {
    const items = node.map((item) => treeLines(item).join('\n'));
    return ['[', ...memberLines(items), ']'];
  }
  const members = Object.entries(node).map(
    ([key, value]) => `${JSON.stringify(key)}: ${treeLines(value).join('\n')}`,
  );
  return ['{', ...memberLines(members), '}'];
}

function memberLines(members: readonly string[]): string[] {
  return indent(members.join(',\n').split('\n'));
}

function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}
