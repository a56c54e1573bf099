import { DEFAULT_NOW, type Request, readDataset, type Vector } from '../vectors/index.js';
import type { QueryVector } from '../vectors/vector.js';
import type { Implementation, Reply } from './implementation.js';
import { judge } from './judge.js';

/**
 * After this many crashes, hangs or garbled lines in a row, the remaining vectors fail unsent. An
 * implementation that always hangs would otherwise take its whole timeout for each one.
 */
const MOST_BREAKDOWNS = 10;

/** How an implementation did on one vector. */
export interface Result {
  readonly vector: Vector;
  /** `unsupported` if the vector needs a capability that the implementation does not claim. */
  readonly outcome: 'pass' | 'fail' | 'unsupported';
  /** Why it failed. */
  readonly reason?: string;
}

/** Sends a vector's request, follows its cursors, and gives the last reply. */
async function query(implementation: Implementation, vector: QueryVector): Promise<Reply> {
  const now = vector.now ?? DEFAULT_NOW;
  let reply = await implementation.query(vector.resource, vector.request, now);
  for (const { cursor, request = vector.request } of vector.follow ?? []) {
    const value = reply.response?.page?.[cursor];
    if (typeof value !== 'string') {
      throw new Error(`There is no "${cursor}" to follow in ${JSON.stringify(reply)}`);
    }
    const param = cursor === 'next' ? 'after' : 'before';
    reply = await implementation.query(vector.resource, withParam(request, param, value), now);
  }
  return reply;
}

function withParam(request: Request, param: string, value: string): Request {
  if (typeof request === 'string') {
    return `${request}&${param}=${encodeURIComponent(value)}`;
  }
  return { ...request, [param]: value };
}

/**
 * Runs each vector, and gives a result for each. Only the inputs are sent: an implementation never
 * sees a vector's id or its expected answer. Rejects only if `start` does.
 */
export async function runVectors(
  implementation: Implementation,
  vectors: readonly Vector[],
): Promise<Result[]> {
  const { capabilities } = await implementation.start();
  const examiner = new Examiner(implementation);
  const results: Result[] = [];
  for (const vector of vectors) {
    const isSupported = vector.needs.every((need) => capabilities.includes(need));
    if (!isSupported) {
      results.push({ vector, outcome: 'unsupported' });
      continue;
    }
    const reason = await examiner.findFault(vector);
    if (reason === undefined) {
      results.push({ vector, outcome: 'pass' });
    } else {
      results.push({ vector, outcome: 'fail', reason });
    }
  }
  return results;
}

/** Puts vectors to an implementation, and remembers which data it has loaded. */
class Examiner {
  #loaded: QueryVector['dataset'] | undefined;
  #breakdownsInARow = 0;

  constructor(private readonly implementation: Implementation) {}

  /** Why the vector fails, if it does. */
  async findFault(vector: Vector): Promise<string | undefined> {
    if (this.#breakdownsInARow >= MOST_BREAKDOWNS) {
      return `Not run, after ${MOST_BREAKDOWNS} breakdowns in a row.`;
    }
    try {
      const reply = await this.#ask(vector);
      this.#breakdownsInARow = 0;
      return judge(reply, vector.expect);
    } catch (error) {
      this.#breakdownsInARow += 1;
      return error instanceof Error ? error.message : String(error);
    }
  }

  async #ask(vector: Vector): Promise<Reply> {
    switch (vector.command) {
      case 'parse':
        return this.implementation.parse(vector.text);
      case 'print':
        return this.implementation.print(vector.ast);
      case 'query':
        await this.#ensureLoaded(vector.dataset);
        return query(this.implementation, vector);
    }
  }

  async #ensureLoaded(dataset: QueryVector['dataset']): Promise<void> {
    if (this.#loaded === dataset) {
      return;
    }
    // If loading fails half-way, the earlier data cannot be trusted either.
    this.#loaded = undefined;
    await this.implementation.load(readDataset(dataset));
    this.#loaded = dataset;
  }
}
