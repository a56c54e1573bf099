// Values that have a reading, but are in a form which their field is believed not to have.
import type { Field } from '@filterspec/core';
import { quote } from '@filterspec/core/backend';
import { readingOf } from '../field-types/index.js';
import type { Scope } from '../lower/scope.js';
import { lowerField, readField } from '../lower/subject.js';
import { allOf, anyOf, EMPTY, type Sql, sql } from '../sql.js';
import { inBatches } from './fields.js';
import { Fault } from './probe.js';
import type { Site } from './site.js';
import { counted } from './wording.js';

/** What a field is believed not to hold. */
interface Belief {
  readonly field: Field;
  /** Holds for a row that proves it wrong. */
  isBroken(scope: Scope): Sql;
  /** What such a row holds, and what comes of it. */
  readonly holds: string;
  readonly effect: string;
  readonly fix: string;
}

/** `isRoot` tells that requests start from the site's rows, and do not reach them by a relation. */
export async function checkStoredForms(site: Site, isRoot: boolean): Promise<void> {
  for (const fields of inBatches(site.soundFields())) {
    const beliefs = fields.flatMap((field) => beliefIn(site, field, isRoot) ?? []);
    if (beliefs.length > 0) {
      await checkBeliefs(site, beliefs);
    }
  }
}

async function checkBeliefs(site: Site, beliefs: readonly Belief[]): Promise<void> {
  const rows = site.rows();
  const counts = beliefs.map(
    ({ isBroken }) => sql`COUNT(CASE WHEN ${isBroken(rows.scope)} THEN 1 END)`,
  );
  const found = await site.count(rows.scope, counts, rows.clauses());
  // What fails here has been reported when the values were counted.
  if (found instanceof Fault) {
    return;
  }
  for (const [index, { field, holds, effect, fix }] of beliefs.entries()) {
    const count = found[index] ?? 0;
    if (count > 0) {
      site.inspection.findings.fail({
        kind: 'stored-forms',
        table: site.origin.label,
        fields: [field.name],
        count,
        message: `The field ${quote(field.name)} holds ${holds} in ${counted(count, 'row')}, which ${effect}.`,
        fix,
      });
    }
  }
}

function beliefIn(site: Site, field: Field, isRoot: boolean): Belief | undefined {
  const { type, storage } = field;
  if (type === 'uuid' && storage === 'lower') {
    return onlyLowerUuids(field);
  }
  if (type === 'string' && (storage === 'text' || (storage === undefined && isRoot))) {
    return onlyText(site, field);
  }
  return undefined;
}

function onlyText({ session }: Site, field: Field): Belief | undefined {
  const type = { ...field, storage: undefined };
  const straysOf = (column: Sql): readonly Sql[] | undefined =>
    readingOf(session, { sql: column, type, field })?.strays?.(false);
  if (straysOf(EMPTY) === undefined) {
    return undefined;
  }
  const misled = field.storage === 'text' ? 'a request' : 'applyFilter or toFindOptions';
  return {
    field,
    isBroken: (scope) => anyOf(straysOf(lowerField(scope, field)) ?? []),
    holds: 'a number or a blob',
    effect: `${misled} can miss or misplace`,
    fix: 'Declare "storage": "mixed", or convert the values to text.',
  };
}

function onlyLowerUuids(field: Field): Belief {
  return {
    field,
    isBroken(scope) {
      const { dialect } = scope.statement;
      const stored = lowerField(scope, field);
      const { sql: value } = readField(scope, { ...field, storage: undefined });
      const isCanonical = dialect.sameText(stored, value);
      return allOf([sql`${stored} IS NOT NULL`, sql`(${isCanonical}) IS NOT TRUE`]);
    },
    holds: 'something other than a uuid in lower case with dashes',
    effect: 'a request can miss or misplace',
    fix: 'Remove its "storage", or convert the values.',
  };
}
