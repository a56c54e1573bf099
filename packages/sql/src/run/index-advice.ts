import type { Field, Resource } from '@filterspec/core';
import { ANY_RUN, type Condition, type Plan } from '@filterspec/core/backend';
import { storageOf } from '../dialects/sqlite-time.js';
import { tableName } from '../lower/relation.js';
import { identifier, list, raw, type Sql, sql } from '../sql.js';
import type { Session } from './session.js';

export interface IndexAdvice {
  readonly reason: string;
  readonly ddl: string;
}

/** What a plan asks of a column that the column's ordinary index may not give. */
interface Need {
  readonly kind: 'order' | 'prefix' | 'caseless-prefix' | 'infix' | 'caseless-infix';
  readonly resource: Resource;
  readonly field: Field;
}

const REASONS: Readonly<Record<Need['kind'], string>> = {
  order: 'portable order',
  prefix: 'exact prefix matching',
  'caseless-prefix': 'caseless equality and prefix matching',
  infix: 'substring matching',
  'caseless-infix': 'caseless substring matching',
};

/** It does not look at which indexes exist. */
export function indexAdvice(session: Session, plan: Plan): IndexAdvice[] {
  const needs = needsOf(plan.where, plan.resource);
  const first = plan.order[0]?.subject;
  if (first?.kind === 'field') needs.push({ kind: 'order', resource: plan.resource, field: first.type });
  const advice = needs.flatMap((need): IndexAdvice[] => {
    const ddl = need.field.sql === undefined ? ddlFor(session, need) : undefined;
    if (ddl === undefined) return [];
    const setting = session.dialect.name === 'mysql' ? ", with collation: 'database' on the field" : '';
    return [{ reason: `${REASONS[need.kind]} of ${need.field.name}${setting}`, ddl: session.describe(ddl).sql }];
  });
  return [...new Map(advice.map((item) => [item.ddl, item])).values()];
}

function needsOf(condition: Condition, resource: Resource): Need[] {
  if (condition.kind === 'and' || condition.kind === 'or')
    return condition.args.flatMap((arg) => needsOf(arg, resource));
  if (condition.kind === 'exists') return needsOf(condition.where, condition.hop.join.target);
  if (!('subject' in condition) || condition.subject.kind !== 'field' || condition.subject.type.type !== 'string')
    return [];
  const field = condition.subject.type;
  if (condition.kind === 'compare' && condition.op !== 'eq') return [{ kind: 'order', resource, field }];
  if (condition.kind !== 'like') return [];
  const place = condition.pattern[0] === ANY_RUN ? 'infix' : 'prefix';
  return [{ kind: condition.caseless ? `caseless-${place}` : place, resource, field }];
}

function ddlFor({ dialect }: Session, { kind, resource, field }: Need): Sql | undefined {
  const [table, column] = [tableName(resource), identifier(field.column)];
  const name = (suffix: string): Sql => identifier(`${`${resource.table}_${field.column}`.slice(0, 48)}_${suffix}`);
  const keys = resource.key.filter((key) => key !== field).map((key) => identifier(key.column));
  const btree = (suffix: string, columns: readonly Sql[]): Sql =>
    sql`CREATE INDEX ${name(suffix)} ON ${table} (${list(columns)})`;
  const isPortableText = field.type === 'string' && (kind !== 'order' || field.collation === undefined);

  if (dialect.name === 'sqlite') {
    const isMixed = field.type.startsWith('date') && storageOf(field) === 'mixed';
    if (isMixed) return btree('ordered', [dialect.ordered({ sql: column, type: field }), ...keys]);
    return kind === 'caseless-prefix' ? btree('caseless', [sql`${column} COLLATE NOCASE`]) : undefined;
  }
  if (!isPortableText) return undefined;
  if (dialect.name === 'mysql') {
    // MariaDB cannot index an expression, so the column itself must sort by code point.
    if (kind !== 'order' || field.length === undefined) return undefined;
    const type = raw(
      `varchar(${field.length}) CHARACTER SET utf8mb4 COLLATE utf8mb4_nopad_bin${field.nullable ? '' : ' NOT NULL'}`,
    );
    return sql`ALTER TABLE ${table} MODIFY ${column} ${type}, ADD INDEX ${name('ordered')} (${column})`;
  }
  const text = kind.startsWith('caseless') ? (dialect.lowerAscii?.(column) as Sql) : dialect.exactText(column);
  if (kind === 'order' || kind === 'prefix') return btree('ordered', [sql`(${text})`, ...keys]);
  if (kind === 'caseless-prefix') return btree('caseless', [text]);
  const trigrams = sql`CREATE INDEX ${name(kind === 'infix' ? 'trgm' : 'itrgm')} ON ${table} USING gin ((${text}) gin_trgm_ops)`;
  return sql`CREATE EXTENSION IF NOT EXISTS pg_trgm; ${trigrams}`;
}
