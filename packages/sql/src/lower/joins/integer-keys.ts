import type { JoinPair } from '@filterspec/core/backend';
import { allOf } from '../../sql.js';
import type { Statement } from '../scope.js';
import type { Matcher } from './matcher.js';
import { isReadable } from './sides.js';
import { storedMatcher } from './stored.js';

/**
 * An integer key, which is nearly every join. Both columns stay bare, so that the planner can start
 * from either. On SQLite `''` and 2.5 equal themselves, but read as null and so must join nothing.
 */
export function integerKeysMatcher(statement: Statement, pair: JoinPair): Matcher {
  const stored = storedMatcher(statement, pair);
  return {
    ...stored,
    tie: (own, related) => ({
      test: allOf([stored.tie(own, related).test, isReadable(statement, related)]),
    }),
    listed: (own, related) => ({
      ...stored.listed(own, related),
      test: isReadable(statement, related),
    }),
    // SQLite takes '07' for 7 only if one of the columns has a numeric type.
    spellingOf: statement.dialect.asNumber && (({ sql: column }) => column),
  };
}
