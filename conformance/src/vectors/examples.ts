// The `example` blocks of the prose, as vectors. spec/README.md explains their lines.
import type { ErrorCode } from '@filterspec/core';
import type { Column, Dataset } from './dataset.js';
import { readSpecFile } from './spec-files.js';
import type { Expectation, QueryVector, Vector } from './vector.js';

/** The rest of each line of a block, by its first word. */
type Lines = Readonly<Record<string, string | undefined>>;

/** What a query example asks about, and the answer that it states. */
type Subject = Pick<QueryVector, 'dataset' | 'resource' | 'expect'>;

const EXAMPLE_BLOCK = /^```example(.*)\n([\s\S]*?)\n```$/gm;

/** `error  unknown_field at nmae`: the span is the last place in the filter that has that text. */
function expectedError(line: string, filter = ''): Expectation {
  const [, word, text] = /^(\w+)(?: at (.+))?$/.exec(line) ?? [];
  const code = word as ErrorCode;
  if (text === undefined) {
    return { errors: [{ code }] };
  }
  if (!filter.includes(text)) {
    throw new Error(`The filter has no ${text}.`);
  }
  const start = codePointCount(filter.slice(0, filter.lastIndexOf(text)));
  // Only the start of a syntax error is compared, since its end depends on the parser.
  if (code === 'syntax') {
    return { errors: [{ code, span: { start } }] };
  }
  return { errors: [{ code, span: { start, end: start + codePointCount(text) } }] };
}

function codePointCount(text: string): number {
  return [...text].length;
}

/**
 * `given  state: string = ["CA", null]` is one field, with a row for each value. `gives` lists the
 * values of the rows that are returned.
 */
function givenSubject(
  given: string,
  gives: string | undefined,
  refusal: Expectation | undefined,
): Subject {
  const [, name = '', type = '', brackets, json = ''] =
    /^(\w+): (\w+)(\[\])? = (.+)$/.exec(given) ?? [];
  const column = (brackets ? { type: 'array', items: type } : type) as Column;
  const columns = { id: 'integer', [name]: column } as const;
  const values: unknown[] = JSON.parse(json);
  const rows = values.map((value, id) => ({ id, [name]: value }));
  const dataset: Dataset = {
    tables: { given: { columns, rows } },
    resources: { given: { table: 'given', fields: columns } },
  };
  const returned: unknown[] = JSON.parse(gives ?? '[]');
  const storedTexts = rows.map((row) => JSON.stringify(row[name]));
  const ids = returned.map((value) => storedTexts.indexOf(JSON.stringify(value)));
  return { dataset, resource: 'given', expect: refusal ?? { ids } };
}

function expectedResponse({ counts, data }: Lines): Expectation {
  if (counts) {
    return { facets: JSON.parse(counts) };
  }
  return { data: JSON.parse(data ?? '') };
}

/** An example without data is about syntax: it is parsed, and printed again if it has `prints`. */
function syntaxVectors(
  id: string,
  { filter = '', json = '', prints }: Lines,
  refusal: Expectation | undefined,
): Vector[] {
  const parse = { id, needs: ['parse'], command: 'parse', text: filter } as const;
  if (refusal) {
    return [{ ...parse, expect: refusal }];
  }
  const ast = JSON.parse(json);
  const vectors: Vector[] = [{ ...parse, expect: { ast } }];
  if (prints) {
    const expect = { text: prints };
    vectors.push({ id: `${id}-printed`, needs: ['print'], command: 'print', ast, expect });
  }
  return vectors;
}

function toVectors(id: string, lines: Lines): Vector[] {
  // Every line that is not named here is a parameter of the request.
  const { given, from, json, prints, error, gives, data, counts, now, ...request } = lines;
  const refusal = error === undefined ? undefined : expectedError(error, request.filter);
  let subject: Subject;
  if (given) {
    subject = givenSubject(given, gives, refusal);
  } else if (from) {
    const [dataset = '', resource = ''] = from.split('.');
    subject = { dataset, resource, expect: refusal ?? expectedResponse({ counts, data }) };
  } else {
    return syntaxVectors(id, { filter: request.filter, json, prints }, refusal);
  }
  const query = { id, needs: ['filter'], command: 'query', request } as const;
  return now ? [{ ...query, now, ...subject }] : [{ ...query, ...subject }];
}

function readLines(body: string): Lines {
  // An indented line goes on from the one above.
  const joined = body.replace(/\n +/g, ' ');
  const lines: Record<string, string | undefined> = {};
  for (const line of joined.split('\n')) {
    const [firstWord = '', rest] = line.split(/ +(.*)/);
    lines[firstWord] = rest;
  }
  return lines;
}

/** The vectors of a page of spec/. Throws if an example has no name, or cannot be read. */
export function readExamples(page: string): Vector[] {
  const vectors: Vector[] = [];
  for (const [, name = '', body = ''] of readSpecFile(page).matchAll(EXAMPLE_BLOCK)) {
    if (!/^ [a-z][a-z-]+$/.test(name)) {
      throw new Error(`An example in ${page} needs a name.`);
    }
    vectors.push(...toVectors(`examples/${name.trim()}`, readLines(body)));
  }
  return vectors;
}
