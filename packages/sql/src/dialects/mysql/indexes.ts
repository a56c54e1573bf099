import { identifier, numeral, raw, type Sql, sql, tableName } from '../../sql.js';
import { indexName, isPortableText } from '../common/index-ddl.js';
import type { IndexDialect, IndexNeed } from '../jobs/indexes.js';
import { patternRange } from './pattern-range.js';
import { onMariadb, onMysql } from './version-comments.js';

/** Each server's collation that orders by code point, and counts trailing spaces. */
const BY_CODE_POINT = sql`${onMariadb(raw('utf8mb4_nopad_bin'))} ${onMysql(raw('utf8mb4_0900_bin'))}`;

/** MariaDB cannot index an expression, so the column itself must sort by code point. */
function indexFor(need: IndexNeed): Sql | undefined {
  const { length, nullable } = need.field;
  if (need.kind !== 'order' || !isPortableText(need) || length === undefined) {
    return undefined;
  }
  const column = identifier(need.field.column);
  const constraint = raw(nullable ? '' : ' NOT NULL');
  const collation = sql`CHARACTER SET utf8mb4 COLLATE ${BY_CODE_POINT}`;
  const type = sql`varchar(${numeral(length)}) ${collation}${constraint}`;
  const index = sql`ADD INDEX ${indexName(need, 'ordered')} (${column})`;
  return sql`ALTER TABLE ${tableName(need.resource)} MODIFY ${column} ${type}, ${index}`;
}

/** Index advice for MariaDB and MySQL. */
export const indexes: IndexDialect = {
  explain: 'EXPLAIN',
  indexFor,
  patternRange,
  indexSetting: "collation: 'database'",
};
