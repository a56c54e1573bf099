// Uuids join by value, in any form, and the index finds each form by its exact spelling. A text
// that mixes cases has too many spellings for that, so it joins only its own, unless its column
// ignores case. The key says both: it is the canonical uuid, or such a text as it is.
import type { Field } from '@filterspec/core';
import { type JoinPair, STRING } from '@filterspec/core/backend';
import type { Expression, SqlType } from '../../dialects/expression.js';
import type { Tie } from '../../dialects/jobs/joins.js';
import type { JoinedUuid } from '../../dialects/jobs/uuids.js';
import { uuidsOf } from '../../dialects/joins.js';
import { UuidColumn } from '../../field-types/uuid-reading.js';
import { type Sql, sql } from '../../sql.js';
import type { Statement } from '../scope.js';
import type { Matcher } from './matcher.js';
import { readingsMatcher } from './readings.js';

const UUID: SqlType = { type: 'uuid', nullable: true };

/** A string that is joined to a uuid is read as one. */
export function asUuid(column: Expression): Expression {
  return column.type.type === 'uuid' ? column : { sql: column.sql, type: UUID };
}

/** Joins every spelling, without an index. */
export function uuidValuesMatcher(statement: Statement): Matcher {
  return readingsMatcher(statement, { stored: asUuid });
}

/** Joins two columns of uuids, each of which may hold any forms. */
export function uuidsMatcher(statement: Statement, [owner, target]: JoinPair): Matcher {
  const { dialect } = statement;
  const uuids = uuidsOf(dialect);

  const sideOf = (column: Expression): JoinedUuid => {
    const tests = new UuidColumn(uuids, column);
    const value = uuids.value(column);
    const text = dialect.typedText?.(value) ?? value;
    const ownSpelling = sql`CASE WHEN ${value} IS NOT NULL THEN ${uuids.text(column)} END`;
    return {
      column,
      key: sql`CASE WHEN ${tests.mixesCases()} THEN ${ownSpelling} ELSE ${text} END`,
      form: sql`CASE WHEN ${tests.mixesCases()} THEN 0 ELSE ${tests.form()} END`,
    };
  };
  const isLikelyNative = ({ type, storage }: Field): boolean =>
    uuids.isUsuallyNative === true && type === 'uuid' && storage === undefined;
  const keyOf = (column: Expression): Expression => ({ sql: sideOf(column).key, type: STRING });
  const tie = (known: Expression, sought: Expression): Tie =>
    uuids.join(sideOf(sought), sideOf(known), () => statement.alias());

  return {
    tie,
    ...(uuids.joinsOneWay && { tieBack: (own, related) => tie(related, own) }),

    listed(own, related) {
      const forms = uuids.spellings?.(own, sideOf(related), () => statement.alias());
      const [ownKey, relatedKey] = [own, related].map((side) =>
        dialect.exactText(sideOf(side).key),
      );
      return {
        own: [...(forms?.own ?? []), ownKey as Sql],
        related: [...(forms?.related ?? []), relatedKey as Sql],
        tables: forms?.tables,
      };
    },
    needsList: uuids.spellings !== undefined && !isLikelyNative(owner),

    spellingOf: (column) => dialect.exactText(sideOf(column).key),

    keyOf,
    search: (related) => ({
      key: keyOf(related),
      among(keys): Sql {
        const texts = keys as readonly string[];
        const canonical = texts.filter((key) => key === key.toLowerCase());
        return new UuidColumn(uuids, related).isSpelledAs(canonical, texts);
      },
    }),
    isFinerThanCollation: true,
    mayFindTwins: !isLikelyNative(target),
  };
}
