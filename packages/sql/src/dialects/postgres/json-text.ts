// A cast of text that is no JSON fails the whole statement, and PostgreSQL before 16 has no way to
// try one. So the text is checked against JSON's grammar first.
import { anyOf, raw, type Sql, sql, value } from '../../sql.js';
import type { Expression } from '../expression.js';
import type { Reading } from '../jobs/readings.js';
import { areOfOneType, nullLike } from './column-type.js';
import { isJsonb, toJsonb } from './jsonb-cast.js';
import { asText, exactText } from './text.js';

const STRING = String.raw`"(?:[^"\\\x01-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"`;
const SPACE = String.raw`[ \t\n\r]`;

/** A longer exponent could overflow a `numeric`. */
const NUMBER = '-?(?:0|[1-9][0-9]*)(?:[.][0-9]+)?(?:[eE][+-]?[0-9]{1,4})?';

/** Text in which every quote belongs to a well-formed string. */
const HAS_WHOLE_STRINGS = `^(?:${STRING}|[^"])*$`;

// In a document's outline, `"` stands for a string and `0` for any other scalar.
const ITEM = String.raw`(?:\[|\{":)*(?:["0]|\[\]|\{\})[\]}]*`;

/** An outline in which each token may follow the one before it. */
const IN_ORDER = `^(${ITEM}(?:,(?:":)?${ITEM})*)$`;

/** A document may be nested this many passes times this many levels deep, as on MariaDB. */
const PASSES = 8;
const LEVELS = 4;

/** What the passes leave of a document's brackets: none, or those of one that is nested deeper. */
const NONE_LEFT = '^$';
const NONE_LEFT_OR_DEEPER = '^(?:a.*(?:ab|cd).*b|c.*(?:ab|cd).*d)?$';

/** Brackets that pair up, with `a` and `b` for those of an array, and `c` and `d` for an object's. */
function pairedBrackets(levels: number): string {
  const inside = levels === 1 ? '' : `${pairedBrackets(levels - 1)}*`;
  return `(a${inside}b|c${inside}d)`;
}

function replaceAll(text: Sql, pattern: string, replacement: string): Sql {
  return sql`regexp_replace(${text}, ${asText(value(pattern))}, ${asText(value(replacement))}, 'g')`;
}

/**
 * `unpaired` is a pattern for the brackets that may be left over. There is no subquery, since the
 * cost of a recursive one makes PostgreSQL compile for minutes.
 */
function isJson(text: Sql, unpaired: string): Sql {
  const withoutStrings = replaceAll(text, STRING, '"');
  const withoutScalars = replaceAll(withoutStrings, `${NUMBER}|true|false|null`, '0');
  const outline = sql`substring(${replaceAll(withoutScalars, SPACE, '')}, ${asText(value(IN_ORDER))})`;
  // A comma closes and reopens the container that it belongs in, so one in the other pairs wrongly.
  const reopened = replaceAll(replaceAll(outline, ',":', '}{'), ',', '][');
  let brackets = sql`translate(${reopened}, ${asText(value('[]{}":0'))}, 'abcd')`;
  for (let pass = 0; pass < PASSES; pass++) {
    brackets = replaceAll(brackets, pairedBrackets(LEVELS), '');
  }
  return sql`${text} ~ ${value(HAS_WHOLE_STRINGS)} AND ${brackets} ~ ${value(unpaired)}`;
}

/** A text column of JSON. Text that is malformed reads as null. */
export function readJsonText({ sql: column }: Expression): Reading {
  const isValid = isJson(exactText(column), NONE_LEFT);
  return {
    sql: sql`CASE WHEN ${isValid} THEN ${toJsonb(column)} END`,
    // jsonb would put the keys in another order.
    shown: sql`CASE WHEN ${isValid} THEN ${column} END`,
    type: { storage: 'json', isDocument: true },
    isConversion: true,
  };
}

/**
 * JSON in a column that may be jsonb, json or text. The planner drops the check for the first two.
 * Text that is nested too deep to check is left to the cast, since a response shows it.
 */
export function readJson({ sql: column }: Expression): Reading {
  const isReadable = anyOf([
    isJsonb(column),
    areOfOneType(nullLike(column), raw('CAST(NULL AS json)')),
    isJson(exactText(column), NONE_LEFT_OR_DEEPER),
  ]);
  return {
    sql: sql`CASE WHEN ${isReadable} THEN ${toJsonb(column)} END`,
    shown: column,
    type: { isDocument: true },
    isConversion: true,
  };
}
