// TypeORM's result cache, for queries that differ from request to request.
import { createHash } from 'node:crypto';
import type { Dialect } from '@filterspec/sql';
import { type AnyBuilder, dataSourceOf, type SelectBuilder, stateOf } from './internals.js';

/**
 * Turns the cache off if it has an id. The id names one query, so a second tenant would get the first one's rows.
 * Caching without the id would not do: the application clears the entry by that id when its rows change.
 */
export function dropNamedCache(builder: SelectBuilder): void {
  const state = stateOf(builder);
  if (state.cacheId !== undefined) {
    Object.assign(state, { cache: false, cacheId: undefined });
  }
}

/** The same for an id that is given later. */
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
 * A comment to put beside SQL that may be cached. On MySQL, TypeORM's cache table compares statements without
 * regard to case or accents, so the rows for `name eq a` would be given for `name eq A`.
 */
export function cacheTag(builder: AnyBuilder, dialect: Dialect, text: string): string {
  if (dialect.name !== 'mysql' || !dataSourceOf(builder).queryResultCache) {
    return '';
  }
  return ` /* ${createHash('sha256').update(text).digest('hex')} */`;
}
