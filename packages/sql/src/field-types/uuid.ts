import type { SqlFieldType } from './field-type.js';

/** Uuids, which sort as their text does. */
export const uuidType: SqlFieldType = {
  ordered: ({ dialect }, expression) => dialect.ordered(expression),
};
