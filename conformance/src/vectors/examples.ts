// The `example` blocks of the prose, as vectors. spec/README.md explains their lines.
import type { ErrorCode } from '@filterspec/core';
import type { Column, Dataset } from './dataset.js';
import { readSpecFile } from './spec-files.js';
import type { Expectation, Vector } from './vector.js';

type Lines = Readonly<Record<string, string | undefined>>;

/** `error  unknown_field at nmae`: the span is the last place in the filter that has that text. */
function expectedError(line: string, filter = ''): Expectation {
  const [, code, text] = /^(\w+)(?: at (.+))?$/.exec(line) ?? [];
  if (text === undefined) {
    return { errors: [{ code: code as ErrorCode }] };
  }
  if (!filter.includes(text)) {
    throw new Error(`The filter has no ${text}.`);
  }
  const start = [...filter.slice(0, filter.lastIndexOf(text))].length;
  const span = code === 'syntax' ? { start } : { start, end: start + [...text].length };
  return { errors: [{ code: code as ErrorCode, span }] };
}

/** `given  state: string = ["CA", null]`: one field, with a row for each value. */
function oneField(given: string): { name: string; dataset: Dataset } {
  const [, name = '', type = '', array, values = ''] =
    /^(\w+): (\w+)(\[\])? = (.+)$/.exec(given) ?? [];
  const columns = {
    id: 'integer',
    [name]: (array ? { type: 'array', items: type } : type) as Column,
  } as const;
  const rows = (JSON.parse(values) as unknown[]).map((value, id) => ({ id, [name]: value }));
  return {
    name,
    dataset: {
      tables: { given: { columns, rows } },
      resources: { given: { table: 'given', fields: columns } },
    },
  };
}

function toVectors(id: string, lines: Lines): Vector[] {
  const { given, from, json, prints, error, gives, data, counts, now, ...request } = lines;
  const refusal = error === undefined ? undefined : expectedError(error, request.filter);
  const query = { id, needs: ['filter'], command: 'query', request, ...(now && { now }) } as const;
  if (given) {
    const { name, dataset } = oneField(given);
    const ids = (JSON.parse(gives ?? '[]') as unknown[]).map((value) =>
      dataset.tables.given?.rows.findIndex(
        (row) => JSON.stringify(row[name]) === JSON.stringify(value),
      ),
    );
    return [{ ...query, dataset, resource: 'given', expect: refusal ?? { ids } }];
  }
  if (from) {
    const [dataset = '', resource = ''] = from.split('.');
    const expect =
      refusal ?? (counts ? { facets: JSON.parse(counts) } : { data: JSON.parse(data ?? '') });
    return [{ ...query, dataset, resource, expect }];
  }
  const parse = { id, needs: ['parse'], command: 'parse', text: request.filter ?? '' } as const;
  if (refusal) {
    return [{ ...parse, expect: refusal }];
  }
  const ast = JSON.parse(json ?? '');
  const print = { id: `${id}-printed`, needs: ['print'], command: 'print', ast } as const;
  return [
    { ...parse, expect: { ast } },
    ...(prints ? [{ ...print, expect: { text: prints } }] : []),
  ];
}

export function readExamples(page: string): Vector[] {
  return [...readSpecFile(page).matchAll(/^```example(.*)\n([\s\S]*?)\n```$/gm)].flatMap(
    ([, name = '', body = '']) => {
      if (!/^ [a-z][a-z-]+$/.test(name)) {
        throw new Error(`An example in ${page} needs a name.`);
      }
      // An indented line goes on from the one above.
      const lines = body.replace(/\n +/g, ' ').split('\n');
      return toVectors(
        `examples/${name.trim()}`,
        Object.fromEntries(lines.map((line) => line.split(/ +(.*)/))),
      );
    },
  );
}
