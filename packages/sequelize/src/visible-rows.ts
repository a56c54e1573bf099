import type { FindOptions, WhereOptions } from 'sequelize';
import { AND, bracketed } from './conditions.js';
import { type AnyModel, completeWithoutHooks, queryGeneratorOf, scopedOptions, selectSql } from './internals.js';

/** The model's scope, narrowed by `where`. Sequelize itself would let `where` replace the scope's conditions. */
export function narrowedScope(model: AnyModel, { where, ...options }: FindOptions): FindOptions {
  const scoped = scopedOptions(model, options);
  const conditions = [scoped.where, where].filter((part) => part !== undefined).map((part) => bracketed(model, part));
  return { ...scoped, where: conditions.length > 1 ? { [AND]: conditions } : conditions[0] } as FindOptions;
}

/** Whether completed options leave out any row. */
export function narrows({ where, include, group, having, limit, offset }: FindOptions): boolean {
  const hasWhere = where !== undefined && Reflect.ownKeys(where).length > 0;
  return hasWhere || [include, group, having, limit, offset].some((option) => option !== undefined && option !== null);
}

/** A query for all the columns of the rows that completed options choose, each once. */
export function rowsSql(model: AnyModel, options: FindOptions, keyColumns: readonly string[]): string {
  const quote = (name: string): string => queryGeneratorOf(model).quoteIdentifier(name);
  const all = `${quote(model.name)}.*`;
  const isCut = (options.limit ?? options.offset ?? undefined) !== undefined;
  const selecting = isCut ? options : { ...options, order: undefined };
  if (options.include === undefined && options.group === undefined) return selectSql(model, selecting, all);
  if (isCut)
    throw new TypeError(
      `A scope of ${model.name} has a limit beside an include or a group, which filterspec cannot keep.`,
    );
  // A join can repeat a row, so it only chooses the keys.
  const key = keyColumns.map((column) => `${quote(model.name)}.${quote(column)}`).join(', ');
  return `${selectSql(model, {}, all)} WHERE (${key}) IN (${selectSql(model, selecting, key)})`;
}

/** A query for the rows that an `include` of the model would see, or undefined if that is all of them. */
export function visibleRows(model: AnyModel, where?: WhereOptions): string | undefined {
  const options = narrowedScope(model, { where });
  if (options.bind !== undefined || options.replacements !== undefined) {
    throw new TypeError(`The scope of ${model.name} has bind or replacements, which a relation cannot carry.`);
  }
  completeWithoutHooks(model, options);
  const unpaged = { ...options, limit: undefined, offset: undefined };
  const key = model.primaryKeyAttributes.map((name) => model.getAttributes()[name]?.field ?? name);
  return narrows(unpaged) ? rowsSql(model, unpaged, key) : undefined;
}
