// TypeORM's result cache, for queries that differ from request to request.
import { createHash } from 'node:crypto';
import type { Dialect } from '@filterspec/sql';
import { type AnyBuilder, dataSourceOf, type SelectBuilder, stateOf } from './internals.js';

/**
 * Turns the cache off if it has an id. TypeORM looks rows up by the id alone, so a second request
 * would get the first one's rows. Caching without the id would give stale rows, since the
 * application clears the entry by that id.
 */
export function dropNamedCache(builder: SelectBuilder): void {
  const state = stateOf(builder);
  if (state.cacheId !== undefined) {
    Object.assign(state, { cache: false, cacheId: undefined });
  }
}

/** Like `dropNamedCache`, and also for an id that a later call of `builder.cache()` gives. */
export function dropNamedCacheFromNowOn(builder: SelectBuilder): void {
  const { cache } = builder;
  dropNamedCache(builder);
  builder.cache = (...settings: unknown[]): SelectBuilder => {
    Reflect.apply(cache, builder, settings);
    dropNamedCache(builder);
    return builder;
  };
}

/**
 * A SQL comment with a hash of `text`, for a statement that may be cached. On MySQL, TypeORM's
 * cache table compares statements without regard to case or accents, so the rows for `name eq a`
 * would be given for `name eq A`.
 */
export function cacheTag(builder: AnyBuilder, dialect: Dialect, text: string): string {
  if (dialect.name !== 'mysql' || !dataSourceOf(builder).queryResultCache) {
    return '';
  }
  return ` /* ${createHash('sha256').update(text).digest('hex')} */`;
}
