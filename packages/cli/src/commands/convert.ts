import type { FormatName } from '@filterspec/compat';
import { defineResource, printQuery, type Resource } from '@filterspec/core';
import { type DatabaseOptions, withDatabase } from '../database/open.js';
import { Failure } from '../failure.js';
import { formatQueryString, loadFormat, readInFormat } from '../formats.js';
import { inertJson, print } from '../output/text.js';
import { diagnosing } from './refusal.js';
import { resourceNamed } from './request.js';

export interface ConvertOptions extends DatabaseOptions {
  readonly from: FormatName;
  readonly db?: string;
  readonly table?: string;
  readonly json?: true;
}

/** Readers give the general translation for a field that they do not know. */
const NO_FIELDS = defineResource({
  table: 'unknown',
  key: '',
  fields: { '': { type: 'integer', hidden: true } },
});

export async function convert(text: string, options: ConvertOptions): Promise<void> {
  const { from, db, table, json } = options;
  const format = await loadFormat(from);
  const input = formatQueryString(from, text);
  const printFor = (resource: Resource): Promise<void> =>
    diagnosing(input, () => {
      const params = printQuery(readInFormat(format, input, resource));
      print(json ? inertJson(params) : toQueryString(params));
    });
  if (db === undefined && table === undefined) {
    return printFor(NO_FIELDS);
  }
  if (db === undefined || table === undefined) {
    throw new Failure('Give both --db and --table, or neither.');
  }
  return withDatabase(db, options, (database) => printFor(resourceNamed(database, table)));
}

function toQueryString(params: Readonly<Record<string, string>>): string {
  const readable = (text: string): string =>
    encodeURIComponent(text)
      .replaceAll('%20', '+')
      .replace(/%(?:2C|3A)/g, decodeURIComponent);
  return Object.entries(params)
    .filter(([, text]) => text !== '')
    .map(([param, text]) => `${param}=${readable(text)}`)
    .join('&');
}
