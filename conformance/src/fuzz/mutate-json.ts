import type { Random } from '../random.js';
import { NAMES, NUMBERS, STRINGS, TIMES } from './words.js';

type Container = Record<string, unknown>;

const KEYS = [
  'op',
  'field',
  'fields',
  'value',
  'values',
  'rows',
  'args',
  'arg',
  'where',
  'not',
  'document',
  'name',
  'fn',
  'number',
  'time',
  'shifts',
  '__proto__',
  '0',
];

/** Each member of each object and array. */
function slotsOf(json: unknown): [Container, string][] {
  if (typeof json !== 'object' || json === null) {
    return [];
  }
  return Object.entries(json).flatMap(([key, child]) => [
    [json, key] as [Container, string],
    ...slotsOf(child),
  ]);
}

export function oddValue(random: Random): unknown {
  return random.pick<() => unknown>([
    () => random.pick([null, true, false, [], {}, [[]], [null]]),
    () => random.pick(random.pick([STRINGS, NUMBERS, TIMES, NAMES])),
    () => random.pick(random.pick([STRINGS, NUMBERS, TIMES, NAMES])),
    () => Number(random.pick(NUMBERS)),
    () => ({ number: random.pick(NUMBERS) }),
  ])();
}

/** A copy with one member changed, or sometimes several. `donor` is another valid document. */
export function mutateJson(json: unknown, donor: unknown, random: Random): unknown {
  const root = { json: structuredClone(json) };
  const [parent, key] = random.pick(slotsOf(root));
  const others = slotsOf({ json: structuredClone(donor) });
  const borrow = (slots: readonly [Container, string][]): unknown => {
    const [owner, name] = random.pick(slots.length > 0 ? slots : others);
    return owner[name];
  };
  const edit = random.below(8);
  if (edit === 0 && Array.isArray(parent)) {
    parent.splice(Number(key), 1);
  } else if (edit === 0 && parent !== root) {
    delete parent[key];
  } else if (edit === 1 && Array.isArray(parent)) {
    parent.push(borrow(others));
  }
  // Assigning to `__proto__` would not make a key.
  else if (edit === 1) {
    Object.defineProperty(parent, random.pick(KEYS), {
      value: borrow(others),
      enumerable: true,
      configurable: true,
    });
  } else if (edit === 2) {
    parent[key] = random.pick([[parent[key]], { op: 'not', arg: parent[key] }]);
  } else if (edit <= 4) {
    parent[key] = borrow(others.filter(([, name]) => name === key));
  } else {
    parent[key] = oddValue(random);
  }
  return random.oneIn(4) ? mutateJson(root.json, donor, random) : root.json;
}
