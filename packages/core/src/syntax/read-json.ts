import { quote } from '../errors.js';
import { LIMIT_MESSAGES, type Limits } from '../limits.js';
import { nearest } from '../suggest.js';
import type { Filter } from './ast.js';
import { readList, refuse, within } from './json-refusal.js';
import { isRecord, toDocument } from './json-value.js';
import { type Member, NODE_SHAPES, type Shape, valuesIn } from './node-shapes.js';
import { needsParentheses } from './print.js';
import { readOperand, readPath, readValue } from './read-json-terms.js';

interface Tally {
  readonly limits: Limits;
  conditions: number;
  values: number;
}

const SHAPES: ReadonlyMap<unknown, Shape> = /* @__PURE__ */ new Map(
  /* @__PURE__ */ Object.entries(NODE_SHAPES),
);

/** Checks a value against the JSON form, and copies it with the shorthands written out. */
export function readJsonFilter(input: unknown, limits: Limits): Filter {
  return readNode(input, 0, { limits, conditions: 0, values: 0 });
}

/** `depth` is the nesting that the canonical text has here, so both forms meet the limit together. */
function readNode(input: unknown, depth: number, tally: Tally): Filter {
  if (depth > tally.limits.depth) {
    throw refuse(LIMIT_MESSAGES.depth(tally.limits.depth), 'limit_exceeded');
  }
  if (!isRecord(input) || input.op === undefined) {
    throw refuse('Expected a filter: an object with "op".');
  }
  const shape = SHAPES.get(input.op);
  if (shape === undefined) {
    if (typeof input.op !== 'string') {
      throw within('op', refuse('"op" must be a string.'));
    }
    const suggestions = nearest(input.op, Object.keys(NODE_SHAPES));
    throw within('op', refuse(`${quote(input.op)} is not an operator.`, 'syntax', suggestions));
  }
  const op = input.op as Filter['op'];
  const node: Record<string, unknown> = { op };
  for (const member of shape.members) {
    if (input[member] === undefined) {
      throw refuse(`"${op}" needs "${member}".`);
    }
    try {
      node[member] = readMember(op, member, input[member], depth, tally);
    } catch (error) {
      throw within(member, error);
    }
  }
  for (const key in input) {
    if (key === 'op' || shape.members.includes(key as Member)) {
      continue;
    }
    if (key !== 'not' || !shape.negatable) {
      throw within(key, refuse(`"${op}" takes no ${quote(key)}.`));
    }
    if (typeof input.not !== 'boolean') {
      throw within(key, refuse('"not" must be true or false.'));
    }
    if (input.not) {
      node.not = true;
    }
  }
  count(node as unknown as Filter, tally);
  return node as unknown as Filter;
}

function count(node: Filter, tally: Tally): void {
  if (node.op === 'and' || node.op === 'or' || node.op === 'not') {
    return;
  }
  tally.conditions++;
  tally.values += valuesIn(node);
  if (tally.conditions <= tally.limits.conditions && tally.values <= tally.limits.values) {
    return;
  }
  const limit = tally.conditions > tally.limits.conditions ? 'conditions' : 'values';
  throw refuse(LIMIT_MESSAGES[limit](tally.limits[limit]), 'limit_exceeded');
}

function readMember(
  op: Filter['op'],
  member: Member,
  input: unknown,
  depth: number,
  tally: Tally,
): unknown {
  switch (member) {
    case 'field':
      return readOperand(input);
    case 'value':
      return readValue(input);
    case 'values':
      if (op === 'between' && Array.isArray(input) && input.length !== 2) {
        throw refuse('"between" takes two values.');
      }
      return readList(input, 0, readValue);
    case 'args':
      if (op !== 'and' && op !== 'or') {
        return readList(input, 0, readValue);
      }
      return readList(input, 2, (arg) =>
        readNode(
          arg,
          isRecord(arg) && needsParentheses(arg as unknown as Filter, op) ? depth + 1 : depth,
          tally,
        ),
      );
    case 'arg':
    case 'where':
      return readNode(input, depth + 1, tally);
    case 'fields':
      return readList(input, 2, readPath);
    case 'rows':
      return readList(input, 0, (row) => readList(row, 0, readValue));
    case 'document':
      if (!Array.isArray(input) && !isRecord(input)) {
        throw refuse('A document is an object or an array.');
      }
      return toDocument(input, tally.limits.depth - depth);
    case 'name':
      if (typeof input !== 'string') {
        throw refuse('"name" must be a string.');
      }
      return input;
  }
}
