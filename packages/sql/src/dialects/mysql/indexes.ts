import { identifier, raw, type Sql, sql, tableName } from '../../sql.js';
import { indexName, isPortableText } from '../common/index-ddl.js';
import type { IndexDialect, IndexNeed } from '../jobs/indexes.js';

/** MariaDB cannot index an expression, so the column itself must sort by code point. */
function indexFor(need: IndexNeed): Sql | undefined {
  const { length, nullable } = need.field;
  if (need.kind !== 'order' || !isPortableText(need) || length === undefined) {
    return undefined;
  }
  const column = identifier(need.field.column);
  const constraint = nullable ? '' : ' NOT NULL';
  const type = raw(
    `varchar(${length}) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin${constraint}`,
  );
  const index = sql`ADD INDEX ${indexName(need, 'ordered')} (${column})`;
  return sql`ALTER TABLE ${tableName(need.resource)} MODIFY ${column} ${type}, ${index}`;
}

/** Index advice for MariaDB. */
export const indexes: IndexDialect = {
  explain: 'EXPLAIN',
  indexFor,
  indexSetting: "collation: 'database'",
};
