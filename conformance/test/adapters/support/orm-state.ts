// Every kind of state that an ORM's builder or find options can hold, and what the adapters do with
// it. orm-state.test.ts reads the same names from each ORM's own files, and fails when a version
// has one that is not here.

/** Each reason, with the names that it covers. */
type Reasons = Record<string, string>;

export interface Inventory {
  /** It decides rows or how statements run, and holds for every statement. */
  readonly kept: Reasons;
  /** It cannot change which rows a query gives. */
  readonly harmless: Reasons;
  /** It leads to a TypeError. */
  readonly refused: Reasons;
}

export const KNEX: Inventory = {
  kept: {
    'It is in the SQL that the adapter starts from.':
      '_single _statements _comments table schema only limit offset skipBinding lock lockTables waitMode columns group having hintComments join order union where with',
    'Every statement gets it.': '_connection _timeout _cancelOnTimeout _queryContext _debug',
    'applyFilter leaves it in the builder, apart from the name of a prepared statement. paginate reads its own rows.':
      '_options',
    'applyFilter leaves it in the builder. paginate refuses all but a select.':
      '_method pluck update counter returning options updateFrom using',
  },
  harmless: {
    'It names the builder inside another query.': 'as',
    'It waits for the next call. applyFilter resets the first two before it adds its condition.':
      '_boolFlag _notFlag _joinFlag _asColumnFlag _analyticFlag',
    'It improves stack traces.': '_asyncStack',
  },
  refused: {
    'It belongs to a statement that chooses no rows.':
      'insert upsert onConflict _columns ignore merge columnInfo',
  },
};

export const TYPEORM: Inventory = {
  kept: {
    'It is in the SQL that the adapter starts from.': `expressionMap mainAlias aliases selects selectDistinct selectDistinctOn
      joinAttributes wheres havings orderBys groupBys withDeleted extraAppendedAndWhereCondition commonTableExpressions
      useIndex maxExecutionTime comment options subQuery disableEscaping aliasNamePrefixingEnabled timeTravel lockMode
      lockTables onLocked`,
    'setFindOptions has turned it into the state above.':
      'findOptions conditions joins select where relations join order lock loadEagerRelations',
    'paginate keeps it. applyFilter refuses it, since a filter beside it would let other rows in.':
      'limit offset skip take',
    'Every statement gets it.':
      'dataSource connection queryRunner parameters nativeParameters useTransaction transaction cache cacheDuration',
    'applyFilter hands its values on to it.': 'parentQueryBuilder',
    'applyFilter leaves it in the builder. paginate refuses all but a select.':
      'queryType valuesSet returning extraReturningColumns whereEntities updateEntity',
  },
  harmless: {
    'It turns the cache off, since one id cannot stand for many requests.': 'cacheId',
    'It concerns the entities that are made of the rows.': `queryEntity relationLoadStrategy relationMetadatas eagerLoadChain
      relationIdAttributes relationCountAttributes enableRelationIdValues loadRelationIds callListeners`,
  },
  refused: {
    'It belongs to a statement that chooses no rows.':
      'insertColumns insertFromSelect onConflict onIgnore onUpdate locallyGenerated relationPropertyPath of',
    'TypeORM itself refuses it for a list.': 'lockVersion',
  },
};

export const SEQUELIZE: Inventory = {
  kept: {
    'It is in the SQL that the adapter starts from.':
      'where include attributes group having order paranoid subQuery lock skipLocked indexHints tableAs dotNotation hooks',
    'paginate keeps it. toFindOptions refuses it, since a filter beside it would let other rows in.':
      'limit offset',
    'Every statement gets it.':
      'bind replacements transaction useMaster searchPath supportsSearchPath logging benchmark retry',
  },
  harmless: {
    'It concerns the instances that are made of the rows.':
      'raw nest type model instance mapToModel fieldMap rejectOnEmpty',
    'Sequelize works it out from the other options.': `aliasesByTable aliasesMapping includeAliases includeMap includeNames
      hasJoin hasMultiAssociation hasSingleAssociation originalAttributes`,
    'It belongs to other kinds of statement.': 'alter completesTransaction',
  },
  refused: {
    'It limits rows in a way that no subquery of the model’s columns can.': 'groupedLimit plain',
  },
};

/**
 * The options of one `include`. Sequelize itself writes the join, so these need no handling of
 * their own.
 */
export const SEQUELIZE_INCLUDE: Inventory = {
  kept: {
    'It is in the SQL that the adapter starts from.':
      'model as association on where required right through include subQuery duplicating',
  },
  harmless: {
    'It makes or concerns a second query, for the related rows alone.': 'separate limit order',
  },
  refused: {},
};
