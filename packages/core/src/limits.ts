export interface Limits {
  /** UTF-8 bytes in all of a request's filterspec parameters. */
  readonly inputBytes: number;
  /** Levels of parentheses, `not` and document nesting. */
  readonly depth: number;
  readonly conditions: number;
  readonly values: number;
  /** Relations and collections entered on the way to one field. */
  readonly hops: number;
  /** Terms in each of `sort`, `group`, `aggregate`, `facets` and `distinct`, and relations in `include`. */
  readonly terms: number;
  /** The largest `limit`. */
  readonly limit: number;
  /** The `limit` of a request that gives none. */
  readonly defaultLimit: number;
  /** Related rows embedded in one response. */
  readonly includedRows: number;
  /** Different values in one facet. */
  readonly facetValues: number;
}

export const DEFAULT_LIMITS: Limits = {
  inputBytes: 256 * 1024,
  depth: 32,
  conditions: 500,
  values: 10_000,
  hops: 5,
  terms: 16,
  limit: 1000,
  defaultLimit: 50,
  includedRows: 10_000,
  facetValues: 10_000,
};

export function resolveLimits(overrides: Partial<Limits> | undefined): Limits {
  if (overrides === undefined) {
    return DEFAULT_LIMITS;
  }
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, value] of Object.entries(overrides)) {
    if (!Object.hasOwn(limits, name)) {
      throw new TypeError(`"${name}" is not a limit.`);
    }
    if (value === undefined) {
      continue;
    }
    if (!Number.isSafeInteger(value) || value < 0) {
      throw new TypeError(`The limit "${name}" must be a whole number.`);
    }
    limits[name as keyof Limits] = value;
  }
  limits.defaultLimit = Math.min(limits.defaultLimit, limits.limit);
  return limits;
}

export function exceedsBytes(texts: readonly string[], limit: number): boolean {
  let units = 0;
  for (const text of texts) {
    units += text.length;
  }
  // A UTF-16 unit takes one to three bytes, so most input needs no encoding.
  if (units * 3 <= limit) {
    return false;
  }
  return units > limit || new TextEncoder().encode(texts.join('')).length > limit;
}

export const LIMIT_MESSAGES = {
  inputBytes: (limit: number): string => `The input is longer than ${limit} bytes.`,
  depth: (limit: number): string => `The filter is nested more than ${limit} levels deep.`,
  conditions: (limit: number): string => `The request has more than ${limit} conditions.`,
  values: (limit: number): string => `The request has more than ${limit} values.`,
};

const NO_LIMIT = Number.MAX_SAFE_INTEGER;

/** The server's own filters count against no request's limits. */
export const TRUSTED_LIMITS = /* @__PURE__ */ resolveLimits({
  inputBytes: NO_LIMIT,
  depth: 256,
  conditions: NO_LIMIT,
  values: NO_LIMIT,
  hops: 32,
  terms: NO_LIMIT,
});
