import { evaluate, type Page, type Resource } from '@filterspec/core';
import { CALLER_RANGE, type Request } from './backend.js';
import { RESOURCES } from './cases.js';
import type { ResourceName } from './tables.js';
import { type DataRow, linkRows, type World } from './world.js';

/**
 * The in-memory evaluator, which gives the expected answers. It shares the parser and the binder
 * with the adapters, so it cannot show a fault in those.
 */
export class Oracle {
  private readonly linked: Record<ResourceName, DataRow[]>;

  constructor(world: World) {
    this.linked = linkRows(world);
  }

  /** The expected response. Throws a `FilterError` if the request is not valid. */
  paginate({ resource: name, input, format, context, now, narrowed }: Request): Page {
    const resource = RESOURCES[name];
    const rows = this.linked[name].filter((row) => !narrowed || isInCallerRange(row, resource));
    return evaluate(rows, resource, input, { format, context, now });
  }
}

function isInCallerRange(row: DataRow, { key }: Resource): boolean {
  const firstKeyField = key[0]?.name as string;
  const value = row[firstKeyField] as number;
  return value < CALLER_RANGE.below || value > CALLER_RANGE.above;
}
