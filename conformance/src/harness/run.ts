import { DEFAULT_NOW, readDataset, type Vector } from '../vectors/index.js';
import type { QueryVector } from '../vectors/vector.js';
import type { Implementation, Reply } from './implementation.js';
import { judge } from './judge.js';

/** So many crashes, hangs or garbled lines in a row end the run, which could otherwise wait for hours. */
const MOST_BREAKDOWNS = 10;

export interface Result {
  readonly vector: Vector;
  readonly outcome: 'pass' | 'fail' | 'unsupported';
  readonly reason?: string;
}

async function query(implementation: Implementation, vector: QueryVector): Promise<Reply> {
  const now = vector.now ?? DEFAULT_NOW;
  let reply = await implementation.query(vector.resource, vector.request, now);
  for (const { cursor, request = vector.request } of vector.follow ?? []) {
    const value = reply.response?.page?.[cursor];
    if (typeof value !== 'string') {
      throw new Error(`There is no "${cursor}" to follow in ${JSON.stringify(reply)}`);
    }
    const param = cursor === 'next' ? 'after' : 'before';
    const turned =
      typeof request === 'string'
        ? `${request}&${param}=${encodeURIComponent(value)}`
        : { ...request, [param]: value };
    reply = await implementation.query(vector.resource, turned, now);
  }
  return reply;
}

/** Sends only the inputs: an implementation never sees a vector's id or its expected answer. */
export async function runVectors(
  implementation: Implementation,
  vectors: readonly Vector[],
): Promise<Result[]> {
  const { capabilities } = await implementation.start();
  let loaded: QueryVector['dataset'] | undefined;
  let breakdowns = 0;

  const ask = async (vector: Vector): Promise<Reply> => {
    if (vector.command === 'parse') {
      return implementation.parse(vector.text);
    }
    if (vector.command === 'print') {
      return implementation.print(vector.ast);
    }
    if (loaded !== vector.dataset) {
      loaded = undefined;
      await implementation.load(readDataset(vector.dataset));
      loaded = vector.dataset;
    }
    return query(implementation, vector);
  };

  const findFault = async (vector: Vector): Promise<string | undefined> => {
    if (breakdowns >= MOST_BREAKDOWNS) {
      return `Not run, after ${MOST_BREAKDOWNS} breakdowns in a row.`;
    }
    try {
      const reply = await ask(vector);
      breakdowns = 0;
      return judge(reply, vector.expect);
    } catch (error) {
      breakdowns += 1;
      return error instanceof Error ? error.message : String(error);
    }
  };

  const results: Result[] = [];
  for (const vector of vectors) {
    if (vector.needs.every((need) => capabilities.includes(need))) {
      const reason = await findFault(vector);
      results.push(
        reason === undefined ? { vector, outcome: 'pass' } : { vector, outcome: 'fail', reason },
      );
    } else {
      results.push({ vector, outcome: 'unsupported' });
    }
  }
  return results;
}
