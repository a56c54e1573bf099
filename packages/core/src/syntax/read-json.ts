import { quote } from '../errors.js';
import { LIMIT_MESSAGES, type Limits } from '../limits.js';
import { nearest } from '../suggest.js';
import type { Filter } from './ast.js';
import { type JsonRefusal, readList, refuse, within } from './json-refusal.js';
import { isRecord, toDocument } from './json-value.js';
import { type Member, NODE_SHAPES, type Shape, valuesIn } from './node-shapes.js';
import { needsParentheses } from './print.js';
import { readOperand, readPath, readValue } from './read-json-terms.js';

/** What one filter has used of its limits so far. */
interface Tally {
  readonly limits: Limits;
  conditions: number;
  values: number;
}

/** A map, so that an `op` such as `constructor` finds nothing on a prototype. */
const SHAPES: ReadonlyMap<unknown, Shape> = /* @__PURE__ */ new Map(
  /* @__PURE__ */ Object.entries(NODE_SHAPES),
);

/**
 * Checks a value against the JSON form, and copies it with the shorthands written out. Throws a
 * `JsonRefusal`.
 */
export function readJsonFilter(input: unknown, limits: Limits): Filter {
  return readNode(input, 0, { limits, conditions: 0, values: 0 });
}

/**
 * `depth` is the nesting that this node has in the canonical text, so a filter is within the limit
 * in both forms or in neither.
 */
function readNode(input: unknown, depth: number, tally: Tally): Filter {
  if (depth > tally.limits.depth) {
    throw overLimit('depth', tally.limits);
  }
  if (!isRecord(input) || input.op === undefined) {
    throw refuse('Expected a filter: an object with "op".');
  }
  const shape = SHAPES.get(input.op);
  if (shape === undefined) {
    throw within('op', unknownOperator(input.op));
  }
  const op = input.op as Filter['op'];
  const copy: Record<string, unknown> = { op };
  for (const member of shape.members) {
    if (input[member] === undefined) {
      throw refuse(`"${op}" needs "${member}".`);
    }
    try {
      copy[member] = readMember(op, member, input[member], depth, tally);
    } catch (error) {
      throw within(member, error);
    }
  }
  if (readNegation(input, op, shape)) {
    copy.not = true;
  }
  const node = copy as unknown as Filter;
  countAgainstLimits(node, tally);
  return node;
}

function unknownOperator(op: unknown): JsonRefusal {
  if (typeof op !== 'string') {
    return refuse('"op" must be a string.');
  }
  const suggestions = nearest(op, Object.keys(NODE_SHAPES));
  return refuse(`${quote(op)} is not an operator.`, 'syntax', suggestions);
}

/** Whether a node has `"not": true`. Refuses any other key that its shape does not list. */
function readNegation(
  input: Readonly<Record<string, unknown>>,
  op: Filter['op'],
  shape: Shape,
): boolean {
  let isNegated = false;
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
    isNegated = input.not;
  }
  return isNegated;
}

function countAgainstLimits(node: Filter, tally: Tally): void {
  if (node.op === 'and' || node.op === 'or' || node.op === 'not') {
    return;
  }
  tally.conditions++;
  tally.values += valuesIn(node);
  if (tally.conditions > tally.limits.conditions) {
    throw overLimit('conditions', tally.limits);
  }
  if (tally.values > tally.limits.values) {
    throw overLimit('values', tally.limits);
  }
}

function overLimit(limit: keyof typeof LIMIT_MESSAGES, limits: Limits): JsonRefusal {
  return refuse(LIMIT_MESSAGES[limit](limits[limit]), 'limit_exceeded');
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
      if (op === 'and' || op === 'or') {
        return readJunctionArgs(op, input, depth, tally);
      }
      return readList(input, 0, readValue);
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

function readJunctionArgs(op: 'and' | 'or', input: unknown, depth: number, tally: Tally): Filter[] {
  return readList(input, 2, (arg) => {
    const isNested = isRecord(arg) && needsParentheses(arg as unknown as Filter, op);
    return readNode(arg, isNested ? depth + 1 : depth, tally);
  });
}
