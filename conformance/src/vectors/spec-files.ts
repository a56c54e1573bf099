import { existsSync, readdirSync, readFileSync } from 'node:fs';
import type { Dataset } from './dataset.js';
import type { QueryVector, Vector } from './vector.js';

// This file is one folder deeper once it is built.
const SOURCE_SPEC = new URL('../../../spec/', import.meta.url);
const SPEC = existsSync(SOURCE_SPEC) ? SOURCE_SPEC : new URL('../../../../spec/', import.meta.url);

export function readSpecFile(path: string): string {
  return readFileSync(new URL(path, SPEC), 'utf8');
}

/** The paths of the JSON files in a folder of spec/. */
export function listSpecFolder(folder: string): string[] {
  return readdirSync(new URL(folder, SPEC))
    .filter((name) => name.endsWith('.json'))
    .sort()
    .map((name) => `${folder}/${name}`);
}

export function readVectors(): Vector[] {
  return listSpecFolder('vectors').flatMap((path) => JSON.parse(readSpecFile(path)).vectors);
}

const datasets = new Map<string, Dataset>();

/** The same name always gives the same object. */
export function readDataset(source: QueryVector['dataset']): Dataset {
  if (typeof source !== 'string') {
    return source;
  }
  const dataset: Dataset =
    datasets.get(source) ?? JSON.parse(readSpecFile(`vectors/data/${source}.json`));
  datasets.set(source, dataset);
  return dataset;
}
