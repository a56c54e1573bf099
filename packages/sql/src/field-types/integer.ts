import { numeral } from '../sql.js';
import { canonicalReader, exactBound } from './common.js';
import type { SqlFieldType } from './field-type.js';

/** Whole numbers of up to 64 bits. */
export const integerType: SqlFieldType = {
  bound: (_target, _type, scalar) => exactBound(numeral(scalar as number | bigint)),

  reader(_target, type) {
    const readAny = canonicalReader(type);
    return (cell) => {
      // Nearly every integer is small, and needs no BigInt. Number('') would be 0.
      const number = Number(cell);
      return Number.isSafeInteger(number) && cell !== '' ? number : readAny(cell);
    };
  },

  inJson: () => 'integer',
  mayBeWide: true,
};
