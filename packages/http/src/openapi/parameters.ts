import { printOperand } from '@filterspec/core';
import type { FeatureDescription, ResourceDescription } from '../description.js';
import type { Schema } from './schemas.js';

export interface Parameter {
  readonly name: string;
  readonly description: string;
  readonly schema: Schema;
}

/** The parameters that a resource offers. */
export function parametersOf({
  fields,
  relations,
  scopes,
  features,
  limits,
}: ResourceDescription): Parameter[] {
  const text = (name: string, ...sentences: string[]): Parameter => ({
    name,
    description: sentences.filter((sentence) => sentence !== '').join(' '),
    schema: { type: 'string' },
  });
  const feature = (
    name: string,
    offer: FeatureDescription,
    description: string,
  ): Parameter | false =>
    offer &&
    text(name, description, offer === true ? '' : `Only: ${offer.map(codeSpan).join(', ')}.`);
  const filterable = fields.filter((field) => field.operators.length > 0);
  const sortable = fields.filter((field) => field.sortable);
  const includable = relations.filter((relation) => relation.includable);
  const parameters: (Parameter | false)[] = [
    text(
      'filter',
      'The rows to keep, in the filterspec language.',
      listed('Fields', filterable),
      listed('Relations', relations),
      listed('Scopes', scopes),
    ),
    features.search && text('q', 'Words and "quoted phrases" that must all occur, in any case.'),
    text(
      'sort',
      'Terms separated by commas, each with `-` before it for descending.',
      listed('Fields', sortable),
    ),
    {
      name: 'limit',
      description: 'The most rows in the page.',
      schema: { type: 'integer', minimum: 0, maximum: limits.limit, default: limits.defaultLimit },
    },
    {
      name: 'offset',
      description: 'The number of rows to skip.',
      schema: { type: 'integer', minimum: 0 },
    },
    { name: 'count', description: 'Whether to give `page.total`.', schema: { type: 'boolean' } },
    text('after', 'A cursor from `page.next`.'),
    text('before', 'A cursor from `page.prev`.'),
    text('select', 'The fields to return, separated by commas.'),
    includable.length > 0 &&
      text('include', 'The relations to embed.', listed('Relations', includable)),
    feature(
      'group',
      features.group,
      'The fields to group by, or `year(f)`, `month(f)` or `day(f)`.',
    ),
    feature(
      'aggregate',
      features.aggregate,
      'Any of `count()`, `count(f)`, `sum(f)`, `avg(f)`, `min(f)`, `max(f)`.',
    ),
    Boolean(features.group || features.aggregate) &&
      text('having', 'The groups to keep, as a filter.'),
    feature('facets', features.facets, 'The fields whose values to count.'),
    feature(
      'distinct',
      features.distinct,
      'Keeps the first row for each combination of these fields.',
    ),
    text('tz', 'The IANA zone of dates and times that have no offset. Default: UTC.'),
  ];
  return parameters.filter((parameter) => parameter !== false);
}

function listed(label: string, members: readonly { readonly name: string }[]): string {
  if (members.length === 0) {
    return '';
  }
  return `${label}: ${members.map(({ name }) => codeSpan(printOperand([name]))).join(', ')}.`;
}

/** Descriptions are CommonMark, and a name can hold backticks, line breaks and HTML. */
function codeSpan(text: string): string {
  const longestRun = Math.max(0, ...(text.match(/`+/g) ?? []).map((run) => run.length));
  const fence = '`'.repeat(longestRun + 1);
  const padding = longestRun === 0 ? '' : ' ';
  return `${fence}${padding}${text.replace(/[\r\n]/g, ' ')}${padding}${fence}`;
}
