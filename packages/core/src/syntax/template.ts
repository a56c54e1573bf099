import { FilterError } from '../errors.js';
import { TRUSTED_LIMITS } from '../limits.js';
import type { Filter, Value } from './ast.js';
import { parseFilter } from './parse.js';
import { readJsonFilter } from './read-json.js';

export type TemplateValue = Value | bigint | Date;
export type TemplateInsert = TemplateValue | readonly TemplateValue[] | Filter;

const MARK = '\0';
const BARE_INSERTS = 'An insert takes no quotes around it, and an array no parentheses.';
const skeletons = /* @__PURE__ */ new WeakMap<TemplateStringsArray, Map<string, Filter>>();

/**
 * Writes a filter on the server, for a guard or a scope. An insert is a value, a list of values or a whole
 * filter, and is never parsed: filter`tenantId eq ${id} and status in ${['open', 'paid']}`.
 */
export function filter(
  strings: TemplateStringsArray,
  ...inserts: readonly TemplateInsert[]
): Filter {
  if (!Array.isArray(strings)) {
    throw new TypeError('filter is a template tag. To read a text, call parseFilter.');
  }
  try {
    const used = new Set<number>();
    const filled = fill(skeletonOf(strings, inserts.map(placeholder)), (index) => {
      used.add(index);
      return inserts[index];
    });
    if (used.size !== inserts.length) {
      throw new Error(BARE_INSERTS);
    }
    return readJsonFilter(filled, TRUSTED_LIMITS);
  } catch (cause) {
    const hint = cause instanceof FilterError && inserts.length > 0 ? ` ${BARE_INSERTS}` : '';
    const reason = (cause as Error).message + hint;
    throw new TypeError(`The template "${strings.join('…')}" does not make a filter. ${reason}`, {
      cause,
    });
  }
}

function placeholder(insert: TemplateInsert, index: number): string {
  if (insert === undefined) {
    throw new Error(`Insert ${index + 1} is undefined.`);
  }
  if (Array.isArray(insert)) {
    return `('${MARK}${MARK}${index}')`;
  }
  const isFilter = typeof insert === 'object' && insert !== null && 'op' in insert;
  return isFilter ? `\`${MARK}${index}\`()` : `'${MARK}${index}'`;
}

function skeletonOf(strings: TemplateStringsArray, placeholders: readonly string[]): Filter {
  const known = skeletons.get(strings) ?? new Map<string, Filter>();
  skeletons.set(strings, known);
  const key = placeholders.join('');
  let skeleton = known.get(key);
  if (skeleton === undefined) {
    const text = strings
      .map((part, i) => (i === 0 ? part : ` ${placeholders[i - 1]} ${part}`))
      .join('');
    if (text.trim() === '') {
      throw new Error('It is empty.');
    }
    skeleton = parseFilter(text, { limits: TRUSTED_LIMITS });
    known.set(key, skeleton);
  }
  return skeleton;
}

function fill(part: unknown, insert: (index: number) => unknown): unknown {
  if (typeof part === 'string') {
    return part.startsWith(MARK) ? insert(Number(part.slice(1))) : part;
  }
  if (typeof part !== 'object' || part === null) {
    return part;
  }
  if (Array.isArray(part)) {
    const isList = typeof part[0] === 'string' && part[0].startsWith(MARK + MARK);
    return isList ? insert(Number(part[0].slice(2))) : part.map((item) => fill(item, insert));
  }
  if ('name' in part && typeof part.name === 'string' && part.name.startsWith(MARK)) {
    return fill(part.name, insert);
  }
  return Object.fromEntries(
    Object.entries(part).map(([key, child]) => [
      key,
      key === 'document' ? child : fill(child, insert),
    ]),
  );
}
