import { evaluate, type Page, type Resource } from '@filterspec/core';
import { CALLER_RANGE, type Request } from './backend.js';
import { RESOURCES } from './cases.js';
import type { ResourceName } from './tables.js';
import { type DataRow, linkRows, type World } from './world.js';

/** The in-memory evaluator as a backend. It shares the parser and the binder with the others, but none of their lowering. */
export class Oracle {
  private readonly linked: Record<ResourceName, DataRow[]>;

  constructor(world: World) {
    this.linked = linkRows(world);
  }

  paginate({ resource, input, format, context, now, narrowed }: Request): Page {
    const key = firstKey(RESOURCES[resource]);
    const isCallers = (row: DataRow): boolean =>
      (row[key] as number) < CALLER_RANGE.below || (row[key] as number) > CALLER_RANGE.above;
    return evaluate(
      this.linked[resource].filter((row) => !narrowed || isCallers(row)),
      RESOURCES[resource],
      input,
      { format, context, now },
    );
  }
}

function firstKey({ key }: Resource): string {
  return key[0]?.name as string;
}
