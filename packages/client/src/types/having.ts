import type { Untyped, Value } from './fields.js';
import type { IsUntyped, Nothing, Option } from './members.js';
import type { AggregateTerms, Column } from './terms.js';

type Bare<Field> = Omit<Field, 'operators' | 'capabilities'>;

/** What `having` can test, by its text: the query's own terms, and aggregates of the resource's own fields. */
export type Groups<R, Terms extends string> =
  IsUntyped<R> extends true
    ? Untyped
    : {
        readonly [Text in Terms | AggregateTerms<R, ''>]: Value<
          Nothing,
          Bare<Option<Column<R, Text>, 'field', never>>,
          never,
          false
        >;
      };
