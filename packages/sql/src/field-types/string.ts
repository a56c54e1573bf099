import { amongBounds, plainBound } from './common.js';
import type { SqlFieldType } from './field-type.js';

/** Text. It goes by code point, unless the field asks for its column's own collation. */
export const stringType: SqlFieldType & Required<Pick<SqlFieldType, 'grouped'>> = {
  grouped({ dialect }, { sql: column, type }) {
    return type.collation === 'database' ? column : dialect.exactText(column);
  },

  among({ dialect }, { sql: column, type }, scalars) {
    if (type.collation === undefined) {
      return dialect.textIn(column, scalars as readonly string[]);
    }
    return amongBounds(
      column,
      scalars.map((scalar) => plainBound(type, scalar)),
    );
  },

  reader: () => String,
};
