// Every use of Sequelize's private API. It has no public way to read a scope, or to get a query's SQL without running it.
import type { FindOptions, Model, ModelStatic, Options, Sequelize, Transaction } from 'sequelize';

export type AnyModel = ModelStatic<Model>;

interface QueryGenerator {
  quoteIdentifier(name: string): string;
  selectQuery(table: unknown, options: object, model: AnyModel): string;
}

interface ModelInternals {
  readonly _scope: FindOptions;
  _injectScope(options: FindOptions): void;
  _conformIncludes(options: FindOptions, model: AnyModel): void;
  _expandAttributes(options: FindOptions): void;
  _expandIncludeAll(options: FindOptions): void;
  _validateIncludedElements(options: FindOptions): void;
  _paranoidClause(model: AnyModel, options: FindOptions): FindOptions;
  runHooks(name: string, options: FindOptions): Promise<void>;
}

interface Utilities {
  readonly Literal: new () => { readonly val: unknown };
  readonly Where: new () => { readonly attribute: unknown; readonly logic: unknown };
  cloneDeep<T>(value: T): T;
  mapFinderOptions(options: FindOptions, model: AnyModel): void;
}

const METHODS = [
  '_injectScope',
  '_conformIncludes',
  '_expandAttributes',
  '_expandIncludeAll',
  '_validateIncludedElements',
  '_paranoidClause',
] as const;

function internalsOf(model: AnyModel): ModelInternals {
  const internals = model as unknown as Partial<ModelInternals> | undefined;
  if (
    METHODS.every((name) => typeof internals?.[name] === 'function') &&
    model.sequelize !== undefined
  ) {
    return internals as ModelInternals;
  }
  throw new TypeError('Expected an initialised Sequelize 6 model.');
}

/** The instance's own class is used, since an application may load another copy of Sequelize than we would. */
export function connectionOf(
  model: AnyModel,
): Sequelize & { readonly options: Options; readonly Sequelize: typeof Sequelize } {
  internalsOf(model);
  return model.sequelize as ReturnType<typeof connectionOf>;
}

export function queryGeneratorOf(model: AnyModel): QueryGenerator {
  return connectionOf(model).getQueryInterface().queryGenerator as QueryGenerator;
}

export function utilitiesOf(model: AnyModel): Utilities {
  return (connectionOf(model).Sequelize as unknown as { Utils: Utilities }).Utils;
}

export function scopeOf(model: AnyModel): FindOptions {
  return internalsOf(model)._scope ?? {};
}

/** Whether `scope()` or `unscoped()` gave this model. */
export function isScoped(model: AnyModel): boolean {
  return (model as { scoped?: boolean }).scoped === true;
}

/** The model's scope as options. It is a copy, so hooks may change it. */
export function scopedOptions(model: AnyModel, options: FindOptions): FindOptions {
  const scoped = utilitiesOf(model).cloneDeep(options);
  internalsOf(model)._injectScope(scoped);
  return scoped;
}

/** Whether `findAll` adds the primary key to `attributes`, as it does to tell joined rows apart. */
function needsPrimaryKey({ primaryKeyAttribute }: AnyModel, options: FindOptions): boolean {
  const { attributes, raw, group, hasSingleAssociation, hasMultiAssociation } = options as Record<
    string,
    unknown
  >;
  const isMissing =
    Array.isArray(attributes) &&
    Boolean(primaryKeyAttribute) &&
    !attributes.includes(primaryKeyAttribute);
  return isMissing && !raw && (!group || !hasSingleAssociation || Boolean(hasMultiAssociation));
}

/** The steps by which `findAll` completes its options. Between them come its hooks, which this yields by name. */
function* completeOptions(model: AnyModel, options: FindOptions): Generator<string> {
  const internals = internalsOf(model);
  yield 'beforeFind';
  internals._conformIncludes(options, model);
  internals._expandAttributes(options);
  internals._expandIncludeAll(options);
  yield 'beforeFindAfterExpandIncludeAll';
  if (options.include !== undefined) {
    Object.assign(options, { hasJoin: true });
    internals._validateIncludedElements(options);
    if (needsPrimaryKey(model, options)) {
      options.attributes = [model.primaryKeyAttribute, ...(options.attributes as string[])];
    }
  }
  options.attributes ??= Object.keys(model.getAttributes());
  utilitiesOf(model).mapFinderOptions(options, model);
  internals._paranoidClause(model, options);
  yield 'beforeFindAfterOptions';
}

export function completeWithoutHooks(model: AnyModel, options: FindOptions): void {
  Array.from(completeOptions(model, options));
}

export async function completeWithHooks(
  model: AnyModel,
  options: FindOptions & { hooks?: boolean },
): Promise<void> {
  for (const hook of completeOptions(model, options)) {
    if (options.hooks !== false) {
      await internalsOf(model).runHooks(hook, options);
    }
  }
}

/** The SELECT that `findAll` would run for completed options. */
export function selectSql(model: AnyModel, options: FindOptions): string {
  // Writing the query changes these two.
  const { where, order } = utilitiesOf(model).cloneDeep({
    where: options.where,
    order: options.order,
  });
  const selecting = { ...options, where, order };
  return queryGeneratorOf(model)
    .selectQuery(model.getTableName(), selecting, model)
    .replace(/;$/, '');
}

/** The transaction that continuation-local storage has for the current call, if Sequelize uses that. */
export function ambientTransactionOf(model: AnyModel): Transaction | undefined {
  const { _cls: storage } = connectionOf(model).Sequelize as {
    _cls?: { get(name: string): Transaction | undefined };
  };
  return storage?.get('transaction');
}

const stockMethods = new WeakMap<object, boolean>();

/** Whether `findAll` is Sequelize's own, whose steps `completeWithHooks` follows. */
export function hasStockFindAll({ findAll }: AnyModel): boolean {
  if (!stockMethods.has(findAll)) {
    stockMethods.set(findAll, String(findAll).includes('_injectScope'));
  }
  return stockMethods.get(findAll) === true;
}

/** A query that `findAll` is about to run. An override may have swapped the model for one in another schema. */
export interface Completed {
  readonly model: AnyModel;
  readonly options: FindOptions;
  /** Whether `options` only list primary keys, which must then be unique. */
  readonly isChosenByKey?: boolean;
}

type Select = (
  model: AnyModel | null,
  table: unknown,
  options?: Record<string, unknown>,
) => Promise<unknown>;

/** Registered, since the ESM and the CommonJS build may both be loaded. */
const INTERCEPTS = Symbol.for('filterspec.sequelize.intercepts');

/**
 * Collects the queries on `model` whose options have `marker`, and answers them with `result` in place of running
 * them. Sequelize has no hook that can do so, so this wraps `select` of the instance's query interface, once.
 */
export function interceptSelect(
  model: AnyModel,
  result: unknown,
): { marker: object; selects: readonly Completed[] } {
  const queryInterface = connectionOf(model).getQueryInterface() as unknown as { select: Select };
  if (!(INTERCEPTS in queryInterface)) {
    const { select } = queryInterface;
    const intercepting: Select = async (selected, table, options) => {
      const { filterspecIntercept: interceptor, ...others } = options ?? {};
      const { offer } = (interceptor ?? {}) as Partial<Interceptor>;
      return (
        offer?.({ model: selected as AnyModel, options: others }) ??
        select.call(queryInterface, selected, table, options)
      );
    };
    Object.assign(queryInterface, { [INTERCEPTS]: true, select: intercepting });
  }
  const selects: Completed[] = [];
  const interceptor = new Interceptor((select) => {
    // A hook may hand its options on to a query of another model.
    if (select.model?.name !== model.name) {
      return undefined;
    }
    selects.push(select);
    return result;
  });
  return { marker: { filterspecIntercept: interceptor }, selects };
}

/** A class, because Sequelize copies plain objects among its options. */
class Interceptor {
  constructor(readonly offer: (select: Completed) => unknown) {}
}
