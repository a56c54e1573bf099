import type { Readings } from '../../jobs/readings.js';
import { readJson } from '../json-text.js';
import { readArray } from './arrays.js';
import { readBoolean } from './boolean.js';
import { readNumber } from './numbers.js';
import { readString } from './string.js';
import { readTime } from './times.js';

/** How PostgreSQL's columns are read. */
export const readings: Readings = {
  string: readString,
  decimal: readNumber,
  float: readNumber,
  boolean: readBoolean,
  date: readTime,
  datetime: readTime,
  array: (column) => (column.type.storage === 'json' ? readJson(column) : readArray(column)),
  json: readJson,
};
