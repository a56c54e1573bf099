import type { Random } from '../random.js';
import { NAMES, NUMBERS, STRINGS, TIMES } from './words.js';

type Container = Record<string, unknown>;

/** One member of an object or an array. */
interface Slot {
  readonly parent: Container;
  readonly key: string;
}

/** The keys of the JSON form, and two that are special to JavaScript. */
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

/** An edit is listed once for each share that it gets. */
const EDITS = ['remove', 'add', 'wrap', 'borrow', 'borrow', 'spoil', 'spoil', 'spoil'] as const;

/** Each member of each object and array, at any depth. */
function slotsOf(json: unknown): Slot[] {
  if (typeof json !== 'object' || json === null) {
    return [];
  }
  const parent = json as Container;
  return Object.entries(parent).flatMap(([key, child]) => [{ parent, key }, ...slotsOf(child)]);
}

/** A value that is likely to be of the wrong type, or at the edge of the right one. */
export function oddValue(random: Random): unknown {
  const word = (): string => random.pick(random.pick([STRINGS, NUMBERS, TIMES, NAMES]));
  const draw = random.pick<() => unknown>([
    () => random.pick([null, true, false, [], {}, [[]], [null]]),
    word,
    word,
    () => Number(random.pick(NUMBERS)),
    () => ({ number: random.pick(NUMBERS) }),
  ]);
  return draw();
}

function pickValue(slots: readonly Slot[], random: Random): unknown {
  const { parent, key } = random.pick(slots);
  return parent[key];
}

function removeMember({ parent, key }: Slot): void {
  if (Array.isArray(parent)) {
    parent.splice(Number(key), 1);
  } else {
    delete parent[key];
  }
}

function addMember(parent: Container, donorSlots: readonly Slot[], random: Random): void {
  if (Array.isArray(parent)) {
    parent.push(pickValue(donorSlots, random));
    return;
  }
  // An assignment to `__proto__` would set the prototype, and add no key.
  Object.defineProperty(parent, random.pick(KEYS), {
    value: pickValue(donorSlots, random),
    enumerable: true,
    configurable: true,
  });
}

/** Takes a value from the donor, from under the same key if it has that. */
function borrowMember({ parent, key }: Slot, donorSlots: readonly Slot[], random: Random): void {
  const namesakes = donorSlots.filter((slot) => slot.key === key);
  parent[key] = pickValue(namesakes.length > 0 ? namesakes : donorSlots, random);
}

/** A copy with one member changed, or sometimes several. `donor` is another valid document. */
export function mutateJson(json: unknown, donor: unknown, random: Random): unknown {
  // Inside a holder, the whole document is a member too, which can be replaced but not removed.
  const holder = { json: structuredClone(json) };
  const slot = random.pick(slotsOf(holder));
  const { parent, key } = slot;
  const donorSlots = slotsOf({ json: structuredClone(donor) });
  switch (random.pick(EDITS)) {
    case 'remove':
      if (parent === holder) {
        borrowMember(slot, donorSlots, random);
      } else {
        removeMember(slot);
      }
      break;
    case 'add':
      addMember(parent, donorSlots, random);
      break;
    case 'wrap':
      parent[key] = random.pick([[parent[key]], { op: 'not', arg: parent[key] }]);
      break;
    case 'borrow':
      borrowMember(slot, donorSlots, random);
      break;
    case 'spoil':
      parent[key] = oddValue(random);
      break;
  }
  if (random.oneIn(4)) {
    return mutateJson(holder.json, donor, random);
  }
  return holder.json;
}
