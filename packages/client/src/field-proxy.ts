// The stand-in for a row that a `where` or `having` callback is given. Reading a property adds a
// step to a path, and a call takes the last step as its method: `t.album.title.eq('x')` calls `eq`
// on the path `album.title`. Only a call makes a step a method, so a field may be named `count`.
import type { Filter, Operand, Path } from '@filterspec/core';
import { fieldCondition, operatorOf } from './field-condition.js';
import { asCondition } from './logic.js';
import { refuse, toText, toValues, toWhole } from './value.js';

/** The key under which a stand-in gives the operand that it stands for. */
export const OPERAND = Symbol();

/** A user's callback, such as `(t) => t.price.lt(1)`. */
export type ConditionCallback = (row: unknown) => Filter | undefined;

/** Reads a row's property as an operand. In `having`, `g['sum(price)']` is a call, not a name. */
export type ReadName = (name: string) => Operand;

/** What all the stand-ins of one run of a callback share. */
interface Run {
  readonly readName: ReadName | undefined;
  /** True while a callback nested in this one runs: that of `any`, `all` or `none`. */
  isInQuantifier: boolean;
}

/** Where a stand-in is, and how it was reached. For `t.price.lt`, `lt` was read from `price`. */
interface Place {
  readonly operand: Operand;
  /** What the last property was read from. */
  readonly parent?: Operand;
  /** The name of that property, which is the method if the stand-in is called. */
  readonly lastName?: string;
}

/** A proxy can be called only if its target can. */
const CALLABLE_TARGET = (): void => {};

/** Runs a callback on a stand-in for a row, and gives the condition that it returns. */
export function runCallback(write: ConditionCallback, readName?: ReadName): Filter | undefined {
  const run: Run = { readName, isInQuantifier: false };
  const row = standIn(run, { operand: [] });
  return asCondition(write(row));
}

function standIn(run: Run, place: Place): unknown {
  return new Proxy(CALLABLE_TARGET, {
    get: (_target, name) => readProperty(run, place, name),
    apply: (_target, _this, args) =>
      callMethod(run, place.parent as Path, place.lastName as string, args),
  });
}

function readProperty(run: Run, { operand, parent }: Place, name: string | symbol): unknown {
  if (name === OPERAND) {
    return operand;
  }
  if (typeof name === 'symbol') {
    // `Symbol.toPrimitive`, so that `t.a.eq(t.b)` can throw "A field is not a value."
    return () => 'A field';
  }
  if (run.readName && !parent) {
    return standIn(run, { operand: run.readName(name), parent: operand });
  }
  // Not a spread, since the operand may be a call such as `count(tracks)`, which is no array.
  const path = [operand, toText(name)].flat() as Path;
  return standIn(run, { operand: path, parent: operand, lastName: name });
}

/** Gives a condition, or for `at` and `count` another stand-in. */
function callMethod(run: Run, field: Path, method: string, args: unknown[]): unknown {
  // In `t.tracks.any(() => t.name.eq('x'))`, the server would read `name` as the track's.
  if (run.isInQuantifier) {
    refuse(field, 'an inner field');
  }
  // A method of the row itself, such as `t.longerThan(300)`, is a scope.
  if (field.length === 0) {
    return { op: 'scope', name: method, args: toValues(args) };
  }
  const op = operatorOf(method);
  switch (op) {
    case 'at':
      return standIn(run, { operand: [...field, ...args.map(toJsonStep)] });
    case 'count':
      return standIn(run, { operand: { fn: op, field } });
    case 'any':
    case 'all':
    case 'none':
      return quantify(run, op, field, args);
    default:
      return fieldCondition(op, field, args) ?? refuse(method, 'an operator');
  }
}

/** An object's key, or an array's index. */
function toJsonStep(step: unknown): string | number {
  if (typeof step === 'string') {
    return toText(step);
  }
  return toWhole(step as number);
}

function quantify(
  run: Run,
  op: 'any' | 'all' | 'none',
  field: Path,
  args: unknown[],
): Filter | undefined {
  if (args.length === 0) {
    return { op, field, where: { op: 'true' } };
  }
  run.isInQuantifier = true;
  const where = runCallback(args[0] as ConditionCallback);
  run.isInQuantifier = false;
  return where && { op, field, where };
}
