import type { JSX } from 'preact';
import type { Scope } from '../schema.js';
import { Select } from '../select.js';
import {
  type FieldChoice,
  fieldsOf,
  type OperatorChoice,
  operatorsOf,
  VALUES_NEEDED,
} from './choices.js';
import { type Rule, toFilter } from './draft.js';
import { type Entry, membersOf, readEntry } from './entries.js';

interface Props {
  readonly rule: Rule;
  readonly scope: Scope;
  onChange(rule: Rule, burst?: string): void;
}

const HINTS: Readonly<Record<string, string>> = { date: '1999-12-31', datetime: '2 weeks ago' };

/** These compare whole values, so an enum gets a drop-down list. `contains` takes any text. */
const WHOLE_VALUE_OPERATORS = ['eq', 'ne', 'in', 'has', 'has_any', 'has_all', 'within'];

/** As many entries as the operator takes. */
function resized(entries: readonly Entry[], { takes }: OperatorChoice): Entry[] {
  const needed = VALUES_NEEDED[takes];
  const length = takes === 'list' ? Math.max(entries.length, needed) : needed;
  return Array.from({ length }, (_, index) => entries[index] ?? { text: '' });
}

/** One condition: its field, its operator and an input for each value. */
export function RuleView({ rule, scope, onChange }: Props): JSX.Element {
  const { choice, operator, entries } = rule;
  const fields = fieldsOf(scope);
  const operators = operatorsOf(choice.field);
  const type = choice.field.items ?? choice.field;
  const members = WHOLE_VALUE_OPERATORS.includes(operator.op) ? membersOf(type) : undefined;

  const setField = (next: FieldChoice): void => {
    const first = operatorsOf(next.field)[0] as OperatorChoice;
    onChange({ ...rule, choice: next, operator: first, entries: resized([], first) });
  };
  const setOperator = (next: OperatorChoice): void =>
    onChange({ ...rule, operator: next, entries: resized(entries, next) });
  const setEntry = (index: number, text: string, burst?: string): void =>
    onChange({ ...rule, entries: entries.with(index, readEntry(text, type)) }, burst);

  return (
    <div class={toFilter(rule) ? 'rule' : 'rule unfinished'}>
      <Select
        label="Field"
        options={fields.map(({ text }) => text)}
        value={choice.text}
        onChange={(_, index) => setField(fields[index] as FieldChoice)}
      />
      <Select
        label="Operator"
        options={operators.map(({ label }) => label)}
        value={operator.label}
        onChange={(_, index) => setOperator(operators[index] as OperatorChoice)}
      />
      {entries.map(({ text }, index) => {
        const label = entries.length > 1 ? `Value ${index + 1}` : 'Value';
        if (members) {
          return (
            <Select
              key={label}
              label={label}
              options={members}
              value={text}
              onChange={(next) => setEntry(index, next)}
            />
          );
        }
        return (
          <input
            key={label}
            aria-label={label}
            placeholder={HINTS[type.type] ?? 'value'}
            value={text}
            onInput={({ currentTarget }) => setEntry(index, currentTarget.value, `rule ${rule.id}`)}
          />
        );
      })}
      {operator.takes === 'list' && (
        <span>
          <button
            type="button"
            class="quiet"
            aria-label="Add a value"
            onClick={() => onChange({ ...rule, entries: [...entries, { text: '' }] })}
          >
            +
          </button>
          <button
            type="button"
            class="quiet"
            aria-label="Remove the last value"
            onClick={() => onChange({ ...rule, entries: resized(entries.slice(0, -1), operator) })}
          >
            −
          </button>
        </span>
      )}
    </div>
  );
}
