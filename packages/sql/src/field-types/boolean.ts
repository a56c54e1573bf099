import { exactBound } from './common.js';
import type { SqlFieldType } from './field-type.js';

/** True and false, which most engines hold as 1 and 0. */
export const booleanType: SqlFieldType = {
  bound: ({ dialect }, _type, scalar) => exactBound(dialect.boolean(scalar as boolean)),
  // A cell is a number, or the text "true" or "false".
  reader: () => (cell) => cell === 'true' || Boolean(Number(cell)),
  inJson: () => 'boolean',
};
