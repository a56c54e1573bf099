/**
 * How much one request may ask for. A request past a limit is a `FilterError` with the code
 * `limit_exceeded`.
 */
export interface Limits {
  /** UTF-8 bytes in all of a request's filterspec parameters. Default: 262,144. */
  readonly inputBytes: number;
  /** Levels of parentheses, `not` and document nesting. Default: 32. */
  readonly depth: number;
  /** Conditions, constants and calls of scopes. Default: 500. */
  readonly conditions: number;
  /** Literals, such as the items of an `in` list. Default: 10,000. */
  readonly values: number;
  /** Relations and collections entered on the way to one field. Default: 5. */
  readonly hops: number;
  /**
   * Terms in each of `sort`, `group`, `aggregate`, `facets` and `distinct`, and relations in
   * `include`. Also the fields of a tuple, and the `matches`, JSON path and `search` conditions of
   * a request. Default: 16.
   */
  readonly terms: number;
  /** The largest `limit`. Default: 1,000. */
  readonly limit: number;
  /** The `limit` of a request that gives none. Default: 50, or `limit` if that is lower. */
  readonly defaultLimit: number;
  /** Related rows embedded in one response. Default: 10,000. */
  readonly includedRows: number;
  /** Different values in one facet. Default: 10,000. */
  readonly facetValues: number;
}

/** The limits that hold where a resource or a call sets no others. */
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

/**
 * Fills in the defaults. Throws a `TypeError` for an unknown name, or a value that is not a whole
 * number.
 */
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

const MAX_BYTES_PER_UNIT = 3;

/** Whether the texts together take more than `limit` bytes of UTF-8. */
export function exceedsBytes(texts: readonly string[], limit: number): boolean {
  let units = 0;
  for (const text of texts) {
    units += text.length;
  }
  // A UTF-16 unit takes one to three bytes, so the length alone decides for most input.
  if (units * MAX_BYTES_PER_UNIT <= limit) {
    return false;
  }
  if (units > limit) {
    return true;
  }
  const bytes = new TextEncoder().encode(texts.join(''));
  return bytes.length > limit;
}

/** The message for passing each limit that a parser checks, so that every format says the same. */
export const LIMIT_MESSAGES = {
  inputBytes: (limit: number): string => `The input is longer than ${limit} bytes.`,
  depth: (limit: number): string => `The filter is nested more than ${limit} levels deep.`,
  conditions: (limit: number): string => `The request has more than ${limit} conditions.`,
  values: (limit: number): string => `The request has more than ${limit} values.`,
};

const NO_LIMIT = Number.MAX_SAFE_INTEGER;

/** The limits of the server's own filters, such as guards. Only their nesting is bounded. */
export const TRUSTED_LIMITS = /* @__PURE__ */ resolveLimits({
  inputBytes: NO_LIMIT,
  depth: 256,
  conditions: NO_LIMIT,
  values: NO_LIMIT,
  hops: 32,
  terms: NO_LIMIT,
});
