import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as core from '@filterspec/core';
import * as knex from '@filterspec/knex';
import * as sequelize from '@filterspec/sequelize';
import * as typeorm from '@filterspec/typeorm';
import type { Packages } from './caller.js';

/** This checkout's packages. */
export const CURRENT: Packages = { core, knex, sequelize, typeorm };

/** The packages of another checkout, which must be built. */
export async function packagesIn(checkout: string): Promise<Packages> {
  const loaded = Object.keys(CURRENT).map(async (name) => {
    const entry = resolve(join(checkout, 'packages', name, 'dist/esm/index.js'));
    return [name, await import(pathToFileURL(entry).href)];
  });
  return Object.fromEntries(await Promise.all(loaded));
}
