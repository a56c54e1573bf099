import type { Page, QueryOptions } from '@filterspec/core';
import type { RelatedSchema } from './lower/location.js';

/** What an application can say about its source. */
export interface SourceOptions {
  /**
   * The schema of related tables, for a source in a tenant's schema. Default: where the ORM or the
   * resource has them.
   */
  readonly relatedSchema?: RelatedSchema | undefined;
}

/** The options of `paginate` and `explain`. */
export interface PaginateOptions<Body = Page> extends QueryOptions<Body>, SourceOptions {
  /**
   * With `true`, the page, its total, its includes and its facets are read in one read-only
   * snapshot, so they agree while others write. A source that is in a transaction stays in it, with
   * its isolation. Default: false.
   */
  readonly snapshot?: boolean;
}
