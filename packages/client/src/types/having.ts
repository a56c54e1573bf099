import type { FieldMethods, Untyped } from './fields.js';
import type { IsUntyped, Nothing, Option } from './members.js';
import type { AggregateTerms, Column } from './terms.js';

/** A field's own limits and capabilities hold for `filter`. In `having`, only its type counts. */
type WithDefaultOperators<Field> = Omit<Field, 'operators' | 'capabilities'>;

/** The values of a term such as `sum(price)`, as a field. */
type TermField<R, Text> = WithDefaultOperators<Option<Column<R, Text>, 'field', never>>;

/**
 * What a `having` callback is given. Its keys are the query's own `group` and `aggregate` terms,
 * and every aggregate of the resource's own fields.
 */
export type Groups<R, Terms extends string> =
  IsUntyped<R> extends true
    ? Untyped
    : {
        readonly [Text in Terms | AggregateTerms<R, ''>]: FieldMethods<
          Nothing,
          TermField<R, Text>,
          never,
          false
        >;
      };
