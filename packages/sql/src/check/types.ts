// Whether a field's type fits its column's, by the table that models and the CLI go by.
import type { Field, Storage } from '@filterspec/core';
import { quote } from '@filterspec/core/backend';
import { type ColumnType, columnKindOf } from '../columns/column-kind.js';
import { type DeclaredType, describeMisfit, fitOf } from '../columns/fit.js';
import { catalogOf } from '../dialects/catalogs.js';
import type { StoredColumn } from '../dialects/jobs/catalog.js';
import type { Site } from './site.js';

/** Without one of these, a column still serves as long as its values suit the field's type. */
const OPTIONAL_STORAGES: readonly Storage[] = [
  'integer',
  'decimal',
  'float',
  'cast',
  'date',
  'json-text',
];

function typeOf({ session }: Site, { declared, base, isArray }: StoredColumn): ColumnType {
  const { name: dialect } = session.dialect;
  const kind = columnKindOf(dialect, base) ?? 'other';
  if (isArray) {
    return { dialect, name: declared, kind: 'array', items: kind };
  }
  return { dialect, name: declared, kind };
}

/**
 * Reports a column that cannot serve a field, or needs a `storage` to. False if that is an error.
 * `runs` says whether the database takes the field's SQL as it is.
 */
export function checkType(site: Site, field: Field, runs: boolean): boolean {
  const column = field.sql === undefined ? site.column(field.column) : undefined;
  if (column === undefined) {
    return true;
  }
  const { findings } = site.inspection;
  const about = { kind: 'wrong-type', table: site.origin.label, fields: [field.name] } as const;
  const place = `${quote(column.name)} of the field ${quote(field.name)}`;
  const declared = { ...field, values: field.members && [...field.members] } as DeclaredType;
  const type = typeOf(site, column);
  const fit = fitOf(declared, type);
  if (fit === undefined) {
    const fix = 'Declare a type that the column can serve, or convert it in "sql".';
    findings.fail({ ...about, message: describeMisfit(place, declared, type), fix });
    return false;
  }

  const { needlessStorages } = catalogOf(type.dialect);
  const storage = fit.storage ?? narrowFloat(field, column);
  if (storage === undefined || storage === field.storage || needlessStorages.includes(storage)) {
    return true;
  }
  const problem = `The column ${place} has the type ${column.declared}`;
  const finding = {
    ...about,
    message: `${problem}, which needs a "storage" to be read as ${field.type}.`,
    fix: `Declare storage: '${storage}'.`,
  };
  const onlySavesTime = field.type === 'uuid' && storage === 'text';
  if (runs && (onlySavesTime || OPTIONAL_STORAGES.includes(storage))) {
    findings.advise(finding);
    site.advisedStorages.set(field, storage);
    return true;
  }
  findings.fail(finding);
  return false;
}

/** A float of four bytes misses `eq 0.1` unless it is declared as one. */
function narrowFloat({ type, storage }: Field, { isFloat4 }: StoredColumn): Storage | undefined {
  return type === 'float' && storage === undefined && isFloat4 ? 'float4' : undefined;
}
