/**
 * `{ ...base, ...more }`, for code that runs in every request. In Node 20, a spread that is followed
 * by a new property takes microseconds, and gives an object that slows each function that reads it.
 */
export function extended<Base extends object>(
  base: Base,
  ...more: readonly (Partial<Base> | undefined)[]
): Base {
  return Object.assign({}, base, ...more);
}
