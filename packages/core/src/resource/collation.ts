// Which collation a string goes by: its own, or else the default of its resource.
import type { Storage } from '../values/types.js';
import type { Collation, FieldDefinition } from './definition.js';

/** The storages of a column that holds text, and so has a collation. */
const TEXT_STORAGES: readonly (Storage | undefined)[] = [undefined, 'text', 'mixed'];

/** Each collation, and which strings take it as the default of their resource. */
const SUITS: Readonly<Record<Collation, (field: FieldDefinition) => boolean>> = {
  'code-point': () => true,
  // No ordinary index serves any other string, so it would change results and gain nothing.
  database: ({ sql, storage }) => sql === undefined && TEXT_STORAGES.includes(storage),
};

const COLLATIONS = Object.keys(SUITS);

/** A collation as a resolved field has it: undefined for code points. Throws a `TypeError`. */
export function resolveCollation(
  collation: Collation | undefined,
): Exclude<Collation, 'code-point'> | undefined {
  const name = collation ?? 'code-point';
  if (!COLLATIONS.includes(name)) {
    throw new TypeError(`"collation" is ${COLLATIONS.map((known) => `"${known}"`).join(' or ')}.`);
  }
  return name === 'code-point' ? undefined : name;
}

/** Whether a field goes by this default of its resource. */
export function takesDefault(field: FieldDefinition, collation: Collation): boolean {
  return field.type === 'string' && field.collation === undefined && SUITS[collation](field);
}
