import type { Resource } from '@filterspec/core';
import { check as checkResource, type Finding } from '@filterspec/knex';
import { reconcile } from '../config/reconcile.js';
import { withSoundSettings } from '../config/sound-settings.js';
import { rowsOf } from '../database/connect.js';
import { type DatabaseOptions, type Schema, withSchema } from '../database/open.js';
import { EXIT } from '../failure.js';
import { formatFindings, type Problem, type Problems, summarise } from '../output/findings.js';
import { inertJson, note, print } from '../output/text.js';
import { namedTables } from '../schema/choose-tables.js';
import { derive } from '../schema/derive.js';

/** The options of `filterspec check`. */
export interface CheckOptions extends DatabaseOptions {
  readonly json?: boolean;
}

/** Runs `filterspec check`. Throws a `Failure` for bad options, and if the database fails. */
export function check(location: string, options: CheckOptions): Promise<void> {
  return withSchema(location, options, async (schema) => {
    const { tables, problems } = await inspect(schema, options.tables);
    if (options.json) {
      print(inertJson(problems));
    } else if (problems.errors.length + problems.advice.length > 0) {
      print(formatFindings(problems));
    }
    note(summarise(tables, problems));
    if (!problems.ok) {
      process.exitCode = EXIT.refused;
    }
  });
}

async function inspect(
  { db, catalog, config: written }: Schema,
  only: readonly string[] | undefined,
): Promise<{ tables: number; problems: Problems }> {
  const { config, errors: stale } = reconcile(catalog, written);
  // A table that is gone is a finding if the config names it, and else a mistake in `--tables`.
  const isGone = (name: string): boolean =>
    stale.some(
      ({ kind, table, relation }) => kind === 'missing-table' && table === name && !relation,
    );
  const choice = { tables: only?.filter((name) => !isGone(name)) };
  const { blueprints, omissions } = derive(catalog, config, choice);
  const { resources, errors: failing } = withSoundSettings(blueprints, config);

  const errors = [...stale.filter(({ table }) => only?.includes(table) ?? true), ...failing];
  const named = namedTables(config, choice);
  for (const { table = '', message } of omissions) {
    if (named.has(table) && !resources.has(table)) {
      const fix = 'Mend the table or the view, or give its columns a "type".';
      errors.push({ kind: 'failing-option', table, fields: [], message, fix });
    } else {
      note(message);
    }
  }

  const advice: Problem[] = [];
  for (const resource of resources.values()) {
    // Each related table has its own turn.
    const report = await checkResource(rowsOf(db, resource), resource, { related: false });
    errors.push(...report.errors.filter((error) => !concernsOnlyApplyFilter(resource, error)));
    advice.push(...report.advice);
  }
  const problems = { ok: errors.length === 0, errors: onceEach(errors), advice: onceEach(advice) };
  return { tables: resources.size, problems };
}

/** The commands use `paginate`, which finds the numbers and blobs of a string column by itself. */
function concernsOnlyApplyFilter({ fields }: Resource, finding: Finding): boolean {
  const declaresNothing = finding.fields.every((name) => fields.get(name)?.storage === undefined);
  return finding.kind === 'stored-forms' && declaresNothing;
}

/** Two relations can lead to one fault, or lack one index. */
function onceEach(problems: readonly Problem[]): Problem[] {
  const firsts = new Map<string, Problem>();
  for (const problem of problems) {
    const identity = problem.ddl ?? JSON.stringify(problem);
    firsts.set(identity, firsts.get(identity) ?? problem);
  }
  return [...firsts.values()];
}
