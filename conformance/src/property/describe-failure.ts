import { isDeepStrictEqual } from 'node:util';
import type { Disagreement } from './check-case.js';
import type { World } from './world.js';

const MAX_DIFFERENCES = 10;

/** A report with all that is needed to see a disagreement again, and to make a vector of it. */
export async function describeFailure(
  seed: number,
  world: World,
  { backend, request, method, expected, actual }: Disagreement,
): Promise<string> {
  const statements = (await backend.sql?.(request).catch(() => undefined)) ?? [];
  const params = [...new URLSearchParams(request.input)].map(
    ([name, value]) => `  ${name} = ${JSON.stringify(value)}`,
  );
  const callerQuery = request.narrowed ? 'narrowed' : 'the whole table';
  return [
    `${backend.name} disagrees with the evaluator in ${method}. Repeat with --seed=${seed}.`,
    `URL: /${request.resource}?${request.input}`,
    ...params,
    `now: ${new Date(request.now).toISOString()}; caller's query: ${callerQuery}`,
    ...statements.map((sql) => `SQL: ${sql}`),
    ...describeAnswer(expected, actual),
    `Data: ${JSON.stringify(world)}`,
  ].join('\n');
}

function describeAnswer(expected: unknown, actual: unknown): string[] {
  if (actual instanceof Error) {
    return [`It threw: ${actual.stack}`];
  }
  return differences(expected, actual, 'response').slice(0, MAX_DIFFERENCES);
}

function isObject(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

/** A line for each innermost value that differs, such as `response.data.0.title`. */
function differences(expected: unknown, actual: unknown, path: string): string[] {
  if (isDeepStrictEqual(expected, actual)) {
    return [];
  }
  if (!isObject(expected) || !isObject(actual)) {
    return [`${path}: expected ${JSON.stringify(expected)}, got ${JSON.stringify(actual)}`];
  }
  const keys = [...new Set([...Object.keys(expected), ...Object.keys(actual)])];
  return keys.flatMap((key) =>
    differences(Reflect.get(expected, key), Reflect.get(actual, key), `${path}.${key}`),
  );
}
