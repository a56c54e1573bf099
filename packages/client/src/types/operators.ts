import type { OperatorOfCapability, OperatorOfType } from '@filterspec/core/backend';
import type { Filtered, Listed, Option, Part, TypeName } from './members.js';

type Suited<Field> = OperatorOfType<TypeName<Field>>;

type CustomFor<Operators, Field> = {
  [Name in keyof Operators]: [
    TypeName<Field> & Listed<Option<Operators[Name], 'types', []>>,
  ] extends [never]
    ? never
    : Name;
}[keyof Operators];

/** The operators of a field of `R`, as the JSON form names them, with `count` and custom ones. */
export type OperatorOf<R, Field> =
  | Listed<
      Option<
        Field,
        'operators',
        ((Suited<Field> & Suited<Filtered<Field>>) | CustomFor<Part<R, 'operators'>, Field>)[]
      >
    >
  | OperatorOfCapability<Listed<Option<Field, 'capabilities', []>>>;
