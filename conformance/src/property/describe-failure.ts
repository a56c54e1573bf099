import { isDeepStrictEqual } from 'node:util';
import type { Disagreement } from './check-case.js';
import type { World } from './world.js';

/** All that is needed to see the fault again, and to make a vector of it. */
export async function describeFailure(
  seed: number,
  world: World,
  { backend, request, method, expected, actual }: Disagreement,
): Promise<string> {
  const statements = (await backend.sql?.(request).catch(() => undefined)) ?? [];
  const params = [...new URLSearchParams(request.input)].map(
    ([name, value]) => `  ${name} = ${JSON.stringify(value)}`,
  );
  return [
    `${backend.name} disagrees with the evaluator in ${method}. Repeat with --seed=${seed}.`,
    `URL: /${request.resource}?${request.input}`,
    ...params,
    `now: ${new Date(request.now).toISOString()}; caller's query: ${request.narrowed ? 'narrowed' : 'the whole table'}`,
    ...statements.map((sql) => `SQL: ${sql}`),
    ...(actual instanceof Error
      ? [`It threw: ${actual.stack}`]
      : differences(expected, actual, 'response').slice(0, 10)),
    `Data: ${JSON.stringify(world)}`,
  ].join('\n');
}

function differences(expected: unknown, actual: unknown, path: string): string[] {
  if (isDeepStrictEqual(expected, actual)) {
    return [];
  }
  if (
    typeof expected !== 'object' ||
    typeof actual !== 'object' ||
    expected === null ||
    actual === null
  ) {
    return [`${path}: expected ${JSON.stringify(expected)}, got ${JSON.stringify(actual)}`];
  }
  const keys = [...new Set([...Object.keys(expected), ...Object.keys(actual)])];
  return keys.flatMap((key) =>
    differences(Reflect.get(expected, key), Reflect.get(actual, key), `${path}.${key}`),
  );
}
