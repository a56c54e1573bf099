import { randomUUID } from 'node:crypto';
import { compareText, quote } from '@filterspec/core/backend';
import type { Config } from '../config/config.js';
import type { Blueprint } from './blueprint.js';
import type { Table } from './catalog.js';
import { deriveFields, type Fields, RESERVED_NAMES } from './fields.js';
import { checkNames } from './names.js';
import { findRelations, type Link } from './relations.js';

/** Something in the database that cannot be offered. */
export interface Omission {
  readonly table: string;
  readonly message: string;
}

export interface Derived {
  readonly blueprints: readonly Blueprint[];
  readonly omissions: readonly Omission[];
}

/** Makes a resource of each table that both `config` and `only` allow. */
export function derive(
  catalog: readonly Table[],
  config: Config,
  only: readonly string[] | undefined,
): Derived {
  const tables = catalog.toSorted((a, b) => compareText(a.name, b.name));
  const names = tables.map(({ name }) => name);
  const configs = new Map(Object.entries(config.tables ?? {}));
  const configured = config.tables === undefined ? names : [...configs.keys()];
  checkNames('table', configured, names);
  checkNames('table', only ?? [], configured);

  const allowed = new Set(only ?? configured);
  const shapes = new Map(
    tables
      .filter(({ name }) => allowed.has(name))
      .map((table) => [table.name, deriveFields(table, configs.get(table.name) ?? {})]),
  );
  const relations = findRelations(tables);
  // Chosen here, so that every process of one server reads the others' cursors.
  const { cursorSecret = randomUUID() } = config;
  const blueprints: Blueprint[] = [];
  const omissions: Omission[] = [];

  for (const [table, { fields, key, untyped }] of shapes) {
    const omit = (what: string, reason: string): void =>
      void omissions.push({ table, message: `${what} ${quote(table)} is left out: ${reason}.` });
    if (key === undefined) {
      omit('The table', 'it has no usable key. Give it a "key" in a config file');
      continue;
    }
    for (const { name, declared } of untyped) {
      omit(`The column ${quote(name)} of`, whyUntyped(name, declared));
    }

    const {
      key: _key,
      fields: _fields,
      columns: _columns,
      relations: listed,
      ...settings
    } = configs.get(table) ?? {};
    const links = [...(relations.get(table) ?? [])];
    const linkNames = links.map(([name]) => name);
    checkNames('relation', listed ?? [], linkNames, table);
    const isSearched = ([, field]: [string, { type: string; hidden?: boolean }]): boolean =>
      field.type === 'string' && !field.hidden;
    blueprints.push({
      definition: {
        table,
        key,
        fields: Object.fromEntries(fields),
        search: [...fields].filter(isSearched).map(([name]) => name),
        group: true,
        aggregate: true,
        facets: true,
        distinct: true,
        cursorSecret,
        ...settings,
        limits: { ...config.limits, ...settings.limits },
      },
      links: links
        .filter(([, link]) => canFollow(table, link, shapes))
        .map(([name, link]) => [name, { ...link, hidden: listed?.includes(name) === false }]),
    });
  }
  return { blueprints, omissions };
}

function whyUntyped(name: string, declared: string): string {
  if (RESERVED_NAMES.includes(name)) {
    return 'its name is reserved';
  }
  return declared === '' ? 'it has no declared type' : `the type ${declared} is not supported`;
}

function canFollow(owner: string, link: Link, shapes: ReadonlyMap<string, Fields>): boolean {
  const isField = (table: string, column: string): boolean => {
    const field = shapes.get(table)?.fields.get(column);
    return field !== undefined && field.sql === undefined;
  };
  if (shapes.get(link.target)?.key === undefined) {
    return false;
  }
  if ('on' in link) {
    return Object.entries(link.on).every(
      ([left, right]) => isField(owner, left) || isField(link.target, right),
    );
  }
  const { table, from, to } = link.through;
  return (
    shapes.has(table) &&
    Object.keys(from).every((column) => isField(owner, column)) &&
    Object.values(to).every((column) => isField(link.target, column))
  );
}
