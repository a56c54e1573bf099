import type { Cell } from '@filterspec/core/backend';
import type { SqlFieldType } from './field-type.js';

/** A stored document. Text that is no JSON reads as null, as it does in filters. */
export function readJson(cell: unknown): Cell {
  // SQLite gives a document that is only a number as that number.
  if (typeof cell !== 'string') {
    return cell as Cell;
  }
  try {
    return JSON.parse(cell);
  } catch {
    return null;
  }
}

/** JSON documents. The lowering looks into them through the dialect's `json`. */
export const jsonType: SqlFieldType = { reader: () => readJson };
