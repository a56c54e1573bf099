// Some joins keep their index by looking for only a few spellings of a value. This finds the rows
// that they miss: see `spellingOf` in lower/joins/matcher.ts.
import type { Relation } from '@filterspec/core';
import { quote } from '@filterspec/core/backend';
import { groupedForm } from '../field-types/index.js';
import type { JoinColumn } from '../lower/joins/columns.js';
import { farPairs, type Matched, nearPairs } from '../lower/joins/index.js';
import { asUuid } from '../lower/joins/uuids.js';
import { readColumn } from '../lower/reading.js';
import { type Scope, Statement } from '../lower/scope.js';
import { EMPTY, list, type Sql, sql } from '../sql.js';
import { Fault } from './probe.js';
import type { Site } from './site.js';
import { counted } from './wording.js';

/** Chooses one column of each pair, in the rows of a site. */
interface End {
  readonly site: Site;
  readonly side: 'own' | 'related';
}

/** The pairs between two tables, for a statement. */
type Pairs = (statement: Statement) => Matched[];

/** Reports each pair of the relation's columns in which equal values do not join. */
export async function checkMissedJoins(
  relation: Relation,
  owner: Site,
  links: Site | undefined,
  target: Site,
): Promise<void> {
  const join = relation.join();
  const near: Pairs = (statement) => nearPairs(statement, owner.resource, join);
  const steps: [from: Site, to: Site, pairs: Pairs][] = [[owner, links ?? target, near]];
  if (links !== undefined) {
    steps.push([links, target, (statement) => farPairs(statement, join)]);
  }
  for (const [from, to, pairs] of steps) {
    const own: End = { site: from, side: 'own' };
    const related: End = { site: to, side: 'related' };
    for (const pair of pairs(new Statement(owner.session))) {
      if (pair.matcher.spellingOf === undefined) {
        continue;
      }
      const missed =
        (await countMissed(pair, related, own)) || (await countMissed(pair, own, related));
      if (missed > 0) {
        report(owner, relation, pair, missed);
      }
    }
  }
}

function isOfUuids({ own, related }: Matched): boolean {
  return own.field.type === 'uuid' || related.field.type === 'uuid';
}

/** The column's value, and its spelling. */
function formsOf(pair: Matched, column: JoinColumn, scope: Scope): [value: Sql, spelling: Sql] {
  const { statement } = scope;
  const stored = column.in(scope);
  const reading = readColumn(statement, isOfUuids(pair) ? asUuid(stored) : stored);
  return [groupedForm(statement, reading), pair.matcher.spellingOf?.(stored) ?? stored.sql];
}

/** How many rows at one end have a value that the other end has too, but in no spelling that joins. */
async function countMissed(pair: Matched, here: End, there: End): Promise<number> {
  const rows = here.site.rows();
  const others = there.site.rows();
  const forms = formsOf(pair, pair[here.side], rows.scope);
  const otherForms = formsOf(pair, pair[there.side], others.scope);
  const countAlike = (own: readonly Sql[], other: readonly Sql[]): Sql => {
    const isListed = sql`(${list(own)}) IN (SELECT ${list(other)} ${others.clauses()})`;
    return sql`(SELECT COUNT(*) ${rows.clauses(isListed)})`;
  };
  const missed = sql`${countAlike([forms[0]], [otherForms[0]])} - ${countAlike(forms, otherForms)}`;
  const found = await here.site.count(rows.scope, [missed], EMPTY);
  // What fails here has been reported when the values were counted.
  return found instanceof Fault ? 0 : (found[0] ?? 0);
}

function report(owner: Site, { name }: Relation, pair: Matched, count: number): void {
  const columns = [pair.own, pair.related].map(({ declared }) => quote(declared.column));
  const respell = 'each value in one way in both columns';
  owner.inspection.findings.fail({
    kind: 'missed-joins',
    table: owner.origin.label,
    fields: [],
    relation: name,
    count,
    message: `The relation ${quote(name)} misses ${counted(count, 'row')}, since ${columns.join(' and ')} spell the same value differently.`,
    fix: isOfUuids(pair)
      ? `Give the uuid field "storage": "mixed-case", or write ${respell}.`
      : `Write ${respell}.`,
  });
}
