import { evaluate, FilterError, parseFilter, printFilter, type QueryInput } from '@filterspec/core';
import { CAPABILITIES, loadDataset } from '../vectors/index.js';
import type { Implementation, Reply } from './implementation.js';

/** Calls `answer`, and turns a `FilterError` into a reply. Any other error is thrown on. */
export async function replyOf(answer: () => Reply | Promise<Reply>): Promise<Reply> {
  try {
    return await answer();
  } catch (error) {
    if (error instanceof FilterError) {
      return { errors: error.errors };
    }
    throw error;
  }
}

/** `@filterspec/core`, with its in-memory evaluator. */
export function coreImplementation(): Implementation {
  let findResource = loadDataset({ tables: {}, resources: {} });
  return {
    start: async () => ({
      name: '@filterspec/core',
      capabilities: CAPABILITIES.filter((name) => name !== 'jsonpath' && name !== 'fulltext'),
    }),
    parse: (text) => replyOf(() => ({ ast: parseFilter(text) })),
    print: (ast) => replyOf(() => ({ text: printFilter(ast) })),
    load: async (dataset) => {
      findResource = loadDataset(dataset);
    },
    query: (name, request, now) => {
      const { resource, rows } = findResource(name);
      return replyOf(() => ({
        response: evaluate(rows, resource, request as QueryInput, { now: new Date(now) }),
      }));
    },
  };
}
