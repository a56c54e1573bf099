// restful_query writes a condition in two ways: keyed, as `query[age][gt]=5`, or listed, as
// `query[conditions][0][column]=age` with an `[operator]` and a `[value]` beside it.
import { append, quote } from '@filterspec/core/backend';
import { type Entry, isListStep, namesOf } from '../common/entries.js';
import { errorAt, errorInName, keyToken, type Token, wholeOf } from '../common/origin.js';
import { isBlank } from '../common/plain-values.js';

/** A column and an operator, with every value given for the two. */
export interface Condition {
  readonly column: Token;
  readonly operator: Token;
  readonly entries: Entry[];
}

/** The entries of one listed condition, under `column`, `operator` and `value`. */
type Members = Map<string, Entry[]>;

const MEMBER_NAMES = ['column', 'operator', 'value'];

const KEYED_EXAMPLE = 'query[name][eq]';
const LISTED_EXAMPLE = 'query[conditions][0][column]';

/** The keyed conditions, and then the listed ones. Throws `syntax` for an entry that is neither. */
export function conditionsOf(entries: readonly Entry[]): Condition[] {
  const keyed = keyedConditions(entries.filter((entry) => !isListed(entry)));
  const listed = groupListed(entries.filter(isListed)).map(listedCondition);
  return [...keyed, ...listed];
}

function isListed({ steps: [first, second] }: Entry): boolean {
  return first === 'conditions' && second !== undefined && isListStep(second);
}

/** From `query[COLUMN][OPERATOR]`, which may also stand under `query[conditions]`. */
function keyedConditions(entries: readonly Entry[]): Condition[] {
  const conditions = new Map<string, Condition>();
  for (const entry of entries) {
    const { source } = entry;
    const names = namesOf(entry);
    if (names[0] === 'conditions') {
      names.shift();
    }
    const [column, operator = 'eq', extra] = names;
    if (column === undefined && isBlank(source)) {
      continue;
    }
    if (column === undefined || extra !== undefined) {
      throw notACondition(entry, KEYED_EXAMPLE);
    }
    const known = conditions.get(source.param);
    if (known === undefined) {
      conditions.set(source.param, {
        column: keyToken(column, source),
        operator: keyToken(operator, source),
        entries: [entry],
      });
    } else {
      known.entries.push(entry);
    }
  }
  return [...conditions.values()];
}

/** Groups the entries of `query[conditions][INDEX][MEMBER]` by the condition that they are of. */
function groupListed(entries: readonly Entry[]): Members[] {
  // The key is the index as written, or a number of our own for a condition under `[]`.
  const groups = new Map<string | number, Members>();
  let unnumbered = 0;
  for (const entry of entries) {
    const [, index = '', member = '', ...rest] = entry.steps;
    const isValueItem = member === 'value' && rest.length === 1 && rest.every(isListStep);
    if (!MEMBER_NAMES.includes(member) || (rest.length > 0 && !isValueItem)) {
      throw notACondition(entry, LISTED_EXAMPLE);
    }
    // `query[conditions][][column]` has no index, so a member that comes again starts the next one.
    if (index === '' && !isValueItem && groups.get(unnumbered)?.has(member)) {
      unnumbered++;
    }
    const key = index === '' ? unnumbered : index;
    const members: Members = groups.get(key) ?? new Map();
    groups.set(key, members);
    if (members.has(member) && !isValueItem) {
      throw notACondition(entry, LISTED_EXAMPLE);
    }
    append(members, member, entry);
  }
  return [...groups.values()];
}

function listedCondition(members: Members): Condition {
  const column = members.get('column')?.[0]?.source;
  const operator = members.get('operator')?.[0]?.source;
  const entries = members.get('value');
  if (column === undefined || entries === undefined) {
    const firstGiven = [...members.values()].flat()[0] as Entry;
    const message = 'A listed condition needs both "column" and "value".';
    throw errorAt(wholeOf(firstGiven.source).origin, 'syntax', message);
  }
  if (operator === undefined || operator.text === '') {
    return { column: wholeOf(column), operator: keyToken('eq', column), entries };
  }
  return { column: wholeOf(column), operator: wholeOf(operator), entries };
}

function notACondition({ source }: Entry, example: string): Error {
  const message = `${quote(source.param)} is not a condition such as ${example}.`;
  return errorInName(source, 'syntax', message);
}
