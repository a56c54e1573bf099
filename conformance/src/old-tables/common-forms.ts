// Forms that every engine has.
import { GENRES, STATUSES } from '../property/tables.js';
import type { Form } from './form.js';
import { commaSeparated, numerals, timeTexts, uuidTexts, WORDS } from './spellings.js';

/** The labels of the enums, for a column's type. */
export const STATUS_LIST: string = STATUSES.map((label) => `'${label}'`).join(', ');

/** The items of `genres`, for the type of a SET. */
export const GENRE_LIST: string = GENRES.map((item) => `'${item.replace(/['\\]/g, '$&$&')}'`).join(
  ', ',
);

/** An enum in a column that can hold other labels too. */
export const ENUM_IN_TEXT: Form = { type: 'varchar(20)', junk: ['', 'DRAFT', 'draft ', 'lost'] };

/** A uuid in any text. Only the last of those spellings mixes cases. */
export const UUID_IN_TEXT: Form = {
  type: 'varchar(40)',
  spellings: (uuid: string) => uuidTexts(uuid).slice(0, -1),
  junk: ['', 'not a uuid', 'g'.repeat(32)],
};

/** The same, with cases mixed within one value. */
export const UUID_IN_MIXED_CASE: Form = {
  ...UUID_IN_TEXT,
  field: { storage: 'mixed-case' },
  spellings: uuidTexts,
};

/** A time of day in a text column. */
export const TIME_IN_TEXT: Form = {
  type: 'varchar(30)',
  field: { storage: 'text' },
  spellings: timeTexts,
  junk: WORDS,
};

/** TypeORM's `simple-array`. */
export const LIST_IN_TEXT: Form = {
  type: 'text',
  field: { storage: 'csv' },
  spellings: commaSeparated,
};

/** A number or a date in a text column of a server. */
export const VALUE_IN_TEXT: Form = {
  type: 'varchar(40)',
  field: { storage: 'varchar' },
  spellings: numerals,
  junk: WORDS,
};
