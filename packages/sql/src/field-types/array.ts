import type { ValueType } from '@filterspec/core';
import type { Cell } from '@filterspec/core/backend';
import type { SqlFieldType } from './field-type.js';
import { readJson } from './json.js';

/** An integer that may be beyond 2^53, with its quotes if it has them. */
const LONG_INTEGER = /"?(-?\d{16,})"?/g;

/** Arrays of scalars. Every dialect selects one as JSON text. */
export const arrayType: SqlFieldType = {
  reader(_target, type, readerOf) {
    const items = type.items as ValueType;
    const readItem = readerOf(items);
    return (cell) => {
      let text = String(cell);
      if (items.type === 'integer') {
        // JSON.parse would round 9007199254740993, but keeps it in a string.
        text = text.replace(LONG_INTEGER, '"$1"');
      }
      const array = readJson(text);
      if (!Array.isArray(array)) {
        return null;
      }
      return array.map((item) => (item === null ? null : readItem(item))) as Cell;
    };
  },
};
