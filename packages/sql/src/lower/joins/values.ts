import type { JoinPair } from '@filterspec/core/backend';
import type { Expression, SqlType } from '../../dialects/expression.js';
import { allOf, type Sql, sql } from '../../sql.js';
import { readColumn } from '../reading.js';
import type { Statement } from '../scope.js';
import type { Matcher } from './matcher.js';
import { isAmongKeys, isReadable } from './sides.js';

/** The type in which the values of both sides have one canonical form, if theirs differ. */
function commonType([left, right]: JoinPair): SqlType | undefined {
  if (left.type === right.type) {
    return undefined;
  }
  const hasFloat = left.type === 'float' || right.type === 'float';
  return { type: hasFloat ? 'float' : 'decimal', nullable: true };
}

/**
 * Two numbers of any type, or two dates or times of one, which the engine's own `=` compares by
 * value. What has no reading joins nothing, although it may be equal to itself.
 */
export function valuesMatcher(statement: Statement, pair: JoinPair): Matcher {
  const type = commonType(pair);
  const keyOf = (column: Expression): Expression => {
    const reading = readColumn(statement, column);
    return type === undefined ? reading : { sql: reading.sql, type };
  };
  /** On SQLite, the number in a form that also equals its numeral in the other side's column. */
  const asNumber = (column: Expression): Sql | undefined => {
    const { sql: reading, source } = readColumn(statement, column);
    return source?.reading.ordinary?.type?.mayBeText && statement.dialect.asNumber?.(reading);
  };
  return {
    tie: (own, related) => ({
      test: allOf([
        sql`${related.sql} = ${asNumber(own) ?? own.sql}`,
        isReadable(statement, related),
      ]),
    }),
    listed: (own, related) => ({
      own: [own.sql],
      related: [asNumber(related) ?? keyOf(related).sql],
    }),
    keyOf,
    search: (related) => ({
      key: keyOf(related),
      among: (keys) => isAmongKeys(statement, readColumn(statement, related), keys),
    }),
  };
}
