// With a limit and a to-many include, Sequelize pages in a subquery. For some includes, that gives
// other rows than the same options do without a limit. We add the limit, so we refuse those.
import type { FindOptions, IncludeOptions } from 'sequelize';
import { isPlain } from './conditions.js';
import { narrowedScope } from './find-options.js';
import { type AnyModel, completeWithoutHooks } from './internals.js';

interface CompletedInclude extends Omit<IncludeOptions, 'association'> {
  /** Whether the subquery keeps only the rows that have a match for this include. */
  readonly subQueryFilter?: boolean;
  readonly association: { readonly associationType: string; readonly sourceKey?: string };
}

/** Throws a `TypeError` if a limit would change which rows these options choose. */
export function checkCanPage(model: AnyModel, own: FindOptions): void {
  const options = narrowedScope(model, { ...own, limit: 1 });
  if (options.include === undefined) {
    return;
  }
  completeWithoutHooks(model, options);
  if (!options.subQuery) {
    return;
  }
  for (const include of options.include as CompletedInclude[]) {
    const fault = faultOf(model, include, options);
    if (fault !== undefined) {
      const advice = 'Use paginate, or pass { paging: false }';
      throw new TypeError(
        `toFindOptions cannot page over the include "${include.as}", since Sequelize ${fault}. ${advice}.`,
      );
    }
  }
}

/** What Sequelize would do wrong with this include, as the end of a sentence. */
function faultOf(
  model: AnyModel,
  include: CompletedInclude,
  { where }: FindOptions,
): string | undefined {
  const { subQuery, subQueryFilter, required, association } = include;
  if (subQueryFilter && !required) {
    return 'would make it required, like an include inside it';
  }
  if (
    subQueryFilter &&
    association.associationType === 'BelongsToMany' &&
    association.sourceKey !== model.primaryKeyAttribute
  ) {
    return 'would join it by the primary key, and not by its sourceKey';
  }
  if (!subQuery && hasKeyWithPrefix(where, `$${include.as}.`)) {
    return 'would test "where" before it joins that';
  }
  return undefined;
}

/** Whether the conditions have such a key at any depth, as `$albums.title$` has `$albums.`. */
function hasKeyWithPrefix(part: unknown, prefix: string): boolean {
  if (Array.isArray(part)) {
    return part.some((item) => hasKeyWithPrefix(item, prefix));
  }
  if (!isPlain(part)) {
    return false;
  }
  return Reflect.ownKeys(part).some(
    (key) => String(key).startsWith(prefix) || hasKeyWithPrefix(part[key], prefix),
  );
}
