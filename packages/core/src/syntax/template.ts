// An insert never meets the parser. The template is parsed with a placeholder where each insert
// goes, which gives a skeleton, and the inserts then take their places in a copy of that tree.
import { FilterError } from '../errors.js';
import { TRUSTED_LIMITS } from '../limits.js';
import type { Filter, Value } from './ast.js';
import { parseFilter } from './parse.js';
import { readJsonFilter } from './read-json.js';

/** A value for the `filter` tag. A `Date` stands for its instant. */
export type TemplateValue = Value | bigint | Date;

/** What the `filter` tag takes inside `${…}`: a value, a list of values or a whole filter. */
export type TemplateInsert = TemplateValue | readonly TemplateValue[] | Filter;

// A placeholder is a mark and the index of its insert. No real name or string holds a NUL.
const MARK = '\0';
const LIST_MARK = '\0\0';

const INSERT_ADVICE = 'An insert takes no quotes around it, and an array no parentheses.';

/**
 * A guard runs for every request, so its template is parsed only once. The inner key is the
 * placeholders, since one insert can be a value in this call and a list in the next.
 */
const skeletonsByTemplate = /* @__PURE__ */ new WeakMap<
  TemplateStringsArray,
  Map<string, Filter>
>();

/**
 * Writes a filter on the server, for a guard or a scope. An insert is a value, an array of values
 * or a whole filter. It is never parsed, so it cannot change the filter around it, and it takes no
 * quotes or parentheses.
 *
 * @throws `TypeError` if the template does not make a filter, or an insert is undefined.
 *
 * @example
 * ```ts
 * import { filter, printFilter } from '@filterspec/core';
 *
 * const owner = "O'Hara";
 * const node = filter`owner eq ${owner} and status in ${['open', 'paid']}`;
 * console.log(printFilter(node)); // owner eq 'O''Hara' and status in ('open', 'paid')
 * ```
 */
export function filter(
  strings: TemplateStringsArray,
  ...inserts: readonly TemplateInsert[]
): Filter {
  if (!Array.isArray(strings)) {
    throw new TypeError('filter is a template tag. To read a text, call parseFilter.');
  }
  try {
    return buildFilter(strings, inserts);
  } catch (cause) {
    let reason = (cause as Error).message;
    if (cause instanceof FilterError && inserts.length > 0) {
      reason += ` ${INSERT_ADVICE}`;
    }
    const message = `The template "${strings.join('…')}" does not make a filter. ${reason}`;
    throw new TypeError(message, { cause });
  }
}

function buildFilter(strings: TemplateStringsArray, inserts: readonly TemplateInsert[]): Filter {
  const skeleton = skeletonOf(strings, inserts.map(placeholderFor));
  const used = new Set<number>();
  const filled = fill(skeleton, (index) => {
    used.add(index);
    return inserts[index];
  });
  // A placeholder that the template put in quotes has become part of a longer string.
  if (used.size !== inserts.length) {
    throw new Error(INSERT_ADVICE);
  }
  return readJsonFilter(filled, TRUSTED_LIMITS);
}

/** Text that parses wherever the insert could stand: a list, the call of a scope, or a string. */
function placeholderFor(insert: TemplateInsert, index: number): string {
  if (insert === undefined) {
    throw new Error(`Insert ${index + 1} is undefined.`);
  }
  if (Array.isArray(insert)) {
    return `('${LIST_MARK}${index}')`;
  }
  const isFilter = typeof insert === 'object' && insert !== null && 'op' in insert;
  if (isFilter) {
    return `\`${MARK}${index}\`()`;
  }
  return `'${MARK}${index}'`;
}

function skeletonOf(strings: TemplateStringsArray, placeholders: readonly string[]): Filter {
  let skeletons = skeletonsByTemplate.get(strings);
  if (skeletons === undefined) {
    skeletons = new Map();
    skeletonsByTemplate.set(strings, skeletons);
  }
  const key = placeholders.join('');
  let skeleton = skeletons.get(key);
  if (skeleton === undefined) {
    skeleton = parseSkeleton(strings, placeholders);
    skeletons.set(key, skeleton);
  }
  return skeleton;
}

function parseSkeleton(strings: TemplateStringsArray, placeholders: readonly string[]): Filter {
  const [first = '', ...rest] = strings;
  let text = first;
  for (const [index, part] of rest.entries()) {
    text += ` ${placeholders[index]} ${part}`;
  }
  // `parseFilter` would read an empty text as `true`, which passes every row.
  if (text.trim() === '') {
    throw new Error('It is empty.');
  }
  return parseFilter(text, { limits: TRUSTED_LIMITS });
}

/** Copies a part of a skeleton, with each placeholder replaced by its insert. */
function fill(part: unknown, insertAt: (index: number) => unknown): unknown {
  if (isMarked(part, MARK)) {
    return insertAt(indexAfter(MARK, part));
  }
  if (typeof part !== 'object' || part === null) {
    return part;
  }
  if (Array.isArray(part)) {
    if (isMarked(part[0], LIST_MARK)) {
      return insertAt(indexAfter(LIST_MARK, part[0]));
    }
    return part.map((item) => fill(item, insertAt));
  }
  // The placeholder of a whole filter was parsed as the call of a scope.
  if ('name' in part && isMarked(part.name, MARK)) {
    return insertAt(indexAfter(MARK, part.name));
  }
  const copy: Record<string, unknown> = {};
  for (const [key, child] of Object.entries(part)) {
    // A document is the author's own JSON, and takes no inserts.
    copy[key] = key === 'document' ? child : fill(child, insertAt);
  }
  return copy;
}

function isMarked(part: unknown, mark: string): part is string {
  return typeof part === 'string' && part.startsWith(mark);
}

function indexAfter(mark: string, placeholder: string): number {
  return Number(placeholder.slice(mark.length));
}
