// Every use of Sequelize's private API. It has no public way to read a scope, or to get a query's SQL without running it.
import type { FindOptions, Model, ModelStatic, Options, Sequelize } from 'sequelize';

export type AnyModel = ModelStatic<Model>;

interface QueryGenerator {
  quoteIdentifier(name: string): string;
  selectQuery(table: unknown, options: object, model: AnyModel): string;
}

interface ModelInternals {
  readonly _scope: FindOptions;
  _injectScope(options: FindOptions): void;
  _conformIncludes(options: FindOptions, model: AnyModel): void;
  _expandIncludeAll(options: FindOptions): void;
  _validateIncludedElements(options: FindOptions): void;
  _paranoidClause(model: AnyModel, options: FindOptions): FindOptions;
  runHooks(name: string, options: FindOptions): Promise<void>;
}

interface Utilities {
  readonly Literal: new () => { readonly val: unknown };
  readonly Where: new () => { readonly attribute: unknown; readonly logic: unknown };
  cloneDeep<T>(value: T): T;
  mapOptionFieldNames(options: FindOptions, model: AnyModel): void;
}

const METHODS = [
  '_injectScope',
  '_conformIncludes',
  '_expandIncludeAll',
  '_validateIncludedElements',
  '_paranoidClause',
] as const;

function internalsOf(model: AnyModel): ModelInternals {
  const internals = model as unknown as Partial<ModelInternals> | undefined;
  if (METHODS.every((name) => typeof internals?.[name] === 'function') && model.sequelize !== undefined) {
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

/** The steps by which `findAll` completes its options. Between them come its hooks, which this yields by name. */
function* completeOptions(model: AnyModel, options: FindOptions): Generator<string> {
  const internals = internalsOf(model);
  yield 'beforeFind';
  internals._conformIncludes(options, model);
  internals._expandIncludeAll(options);
  yield 'beforeFindAfterExpandIncludeAll';
  if (options.include !== undefined) {
    Object.assign(options, { hasJoin: true, subQuery: false });
    internals._validateIncludedElements(options);
  }
  options.attributes = undefined;
  utilitiesOf(model).mapOptionFieldNames(options, model);
  internals._paranoidClause(model, options);
  yield 'beforeFindAfterOptions';
}

export function completeWithoutHooks(model: AnyModel, options: FindOptions): void {
  Array.from(completeOptions(model, options));
}

export async function completeWithHooks(model: AnyModel, options: FindOptions & { hooks?: boolean }): Promise<void> {
  for (const hook of completeOptions(model, options))
    if (options.hooks !== false) await internalsOf(model).runHooks(hook, options);
}

/** A SELECT of `columns`, which is SQL, with the joins and conditions of completed options. */
export function selectSql(model: AnyModel, options: FindOptions, columns: string): string {
  const attributes = [connectionOf(model).Sequelize.literal(columns)];
  const selecting = { ...options, attributes, includeIgnoreAttributes: false, tableAs: model.name };
  return queryGeneratorOf(model).selectQuery(model.getTableName(), selecting, model).replace(/;$/, '');
}
