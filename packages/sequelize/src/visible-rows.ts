import type { FindOptions, IncludeOptions, WhereOptions } from 'sequelize';
import { bothOf, mayNameInclude } from './conditions.js';
import {
  type AnyModel,
  completeWithoutHooks,
  queryGeneratorOf,
  scopedOptions,
  scopeOf,
  selectSql,
  utilitiesOf,
} from './internals.js';

/** The model's scope, narrowed by `where`. Sequelize itself would let `where` replace the scope's conditions. */
export function narrowedScope(model: AnyModel, { where, ...options }: FindOptions): FindOptions {
  const scoped = scopedOptions(model, options);
  const hasWhere = scoped.where !== undefined || where !== undefined;
  return hasWhere
    ? { ...scoped, where: bothOf(model, scoped.where, utilitiesOf(model).cloneDeep({ where }).where) as WhereOptions }
    : scoped;
}

/** Completed options without their includes, if those only load related rows. */
export function withoutEagerLoading(options: FindOptions): FindOptions {
  const { include, where, order, group, having, limit, offset, bind, replacements } = options;
  if (include === undefined || (group ?? having ?? bind ?? replacements) !== undefined) return options;
  const isOptional = (include as IncludeOptions[]).every(({ required, right }) => !required && !right);
  // A term of more than a name and a direction starts with an association.
  const isOwnOrder =
    order === undefined ||
    (Array.isArray(order) && order.every((term) => [term].flat().length <= 2) && !mayNameInclude(order));
  const isUnused = isOptional && !mayNameInclude(where) && (isOwnOrder || (limit ?? offset) === undefined);
  return isUnused ? { ...options, include: undefined } : options;
}

/** Whether completed options leave out any row. */
export function narrows({ where, include, group, having, limit, offset }: FindOptions): boolean {
  const hasWhere = Reflect.ownKeys(where ?? {}).length > 0;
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
function visibleRows(model: AnyModel, where: WhereOptions | undefined): string | undefined {
  const options = narrowedScope(model, { where });
  if (options.bind !== undefined || options.replacements !== undefined) {
    throw new TypeError(`The scope of ${model.name} has bind or replacements, which a relation cannot carry.`);
  }
  completeWithoutHooks(model, options);
  const unpaged = withoutEagerLoading({ ...options, limit: undefined, offset: undefined });
  const key = model.primaryKeyAttributes.map((name) => model.getAttributes()[name]?.field ?? name);
  return narrows(unpaged) ? rowsSql(model, unpaged, key) : undefined;
}

/** Gives that query. Only a scope can change between requests, so without one it is written once. */
export function baseQueryOf(model: AnyModel, where?: WhereOptions): () => string | undefined {
  let fixed: { readonly query: string | undefined } | undefined;
  return () => {
    if (Object.keys(scopeOf(model)).length > 0) return visibleRows(model, where);
    fixed ??= { query: visibleRows(model, where) };
    return fixed.query;
  };
}
