import type { Dialect } from '../dialect.js';
import { arrays } from './arrays.js';
import { cells } from './cells.js';
import { collated } from './collated.js';
import { conversions } from './conversions.js';
import { extension } from './extensions.js';
import { indexes } from './indexes.js';
import { json, jsonPath } from './json.js';
import { numbers } from './numbers.js';
import { order } from './order.js';
import { readings } from './readings/index.js';
import { rejections } from './rejections.js';
import { subqueries } from './subqueries.js';
import { text } from './text.js';
import { time } from './time.js';
import { timeOfDay } from './time-of-day.js';

/** The dialect of PostgreSQL. */
export const postgres: Dialect = {
  name: 'postgres',
  lacks: () => undefined,
  extension,
  ...text,
  collated,
  rejections,
  ...numbers,
  ...time,
  timeOfDay,
  json,
  jsonPath,
  arrays,
  ...order,
  ...subqueries,
  ...cells,
  readings,
  ...conversions,
  ...indexes,
};
