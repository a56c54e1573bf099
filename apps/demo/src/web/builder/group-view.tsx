import { printFilter } from '@filterspec/core';
import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { Scope } from '../schema.js';
import { Select } from '../select.js';
import { type FieldChoice, fieldsOf, type OperatorChoice, operatorsOf } from './choices.js';
import { type Draft, type Group, innerScope, newGroup, newRule } from './draft.js';
import { RuleView } from './rule-view.js';

interface Props {
  readonly group: Group;
  readonly scope: Scope;
  onChange(group: Group, burst?: string): void;
}

const MODES = [
  { label: 'all of', op: 'and', negated: false },
  { label: 'any of', op: 'or', negated: false },
  { label: 'none of', op: 'or', negated: true },
  { label: 'not all of', op: 'and', negated: true },
] as const;

const QUANTIFIERS = ['any', 'all', 'none'] as const;

/** A new rule starts as "contains" on the first string field. */
function blankRule(scope: Scope): Draft {
  const choice = fieldsOf(scope).find(({ field }) => field.type === 'string') as FieldChoice;
  const operator = operatorsOf(choice.field).find(({ op }) => op === 'icontains') as OperatorChoice;
  return newRule(choice, operator, [{ text: '' }]);
}

/** The controls that say how a group's conditions combine, and for a relation, over which rows. */
function GroupMode({ group, onChange }: Omit<Props, 'scope'>): JSX.Element {
  const { over } = group;
  const mode = MODES.find(({ op, negated }) => op === group.op && negated === group.negated);
  const setMode = (index: number): void => {
    const { op, negated } = MODES[index] ?? group;
    onChange({ ...group, op, negated });
  };
  return (
    <>
      {over && (
        <>
          <Select
            label="How many"
            options={QUANTIFIERS}
            value={over.quantifier}
            onChange={(_, index) =>
              onChange({ ...group, over: { ...over, quantifier: QUANTIFIERS[index] ?? 'any' } })
            }
          />
          <span>
            of <code>{over.relation}</code>
          </span>
        </>
      )}
      <span>{over ? 'match' : 'Match'}</span>
      <Select
        label="Match"
        options={MODES.map(({ label }) => label)}
        value={mode?.label ?? ''}
        onChange={(_, index) => setMode(index)}
      />
    </>
  );
}

/** A group with its children, and the buttons that add and remove them. */
export function GroupView({ group, scope: outer, onChange }: Props): JSX.Element {
  const { over, children } = group;
  const scope = innerScope(outer, group);
  const addButton = useRef<HTMLButtonElement>(null);
  const add = (child: Draft): void => onChange({ ...group, children: [...children, child] });
  const addGroup = (): void => {
    // A group with its parent's operator would change nothing.
    const op = group.op === 'and' ? 'or' : 'and';
    add(newGroup(op, [blankRule(scope)]));
  };
  const addRelated = (relation: string): void => {
    const related = { over: { relation, quantifier: 'any' } } as const;
    const rule = blankRule(innerScope(scope, related));
    add({ ...newGroup('and', [rule]), ...related });
  };
  const remove = (child: Draft): void => {
    // The focused button is about to be removed, which would send the keyboard to the page's top.
    addButton.current?.focus();
    onChange({ ...group, children: children.filter((other) => other !== child) });
  };

  return (
    <fieldset class="group" aria-label={over ? `Conditions on ${over.relation}` : 'Conditions'}>
      <div class="group-head">
        <GroupMode group={group} onChange={onChange} />
        <span class="adders">
          <button type="button" class="quiet" ref={addButton} onClick={() => add(blankRule(scope))}>
            + Condition
          </button>
          <button type="button" class="quiet" onClick={addGroup}>
            + Group
          </button>
          {scope.resource.relations
            .filter(({ many }) => many)
            .map(({ name }) => (
              <button type="button" class="quiet" key={name} onClick={() => addRelated(name)}>
                + On {name}
              </button>
            ))}
        </span>
      </div>
      {children.map((child, index) => {
        const replace = (next: Draft, burst?: string): void =>
          onChange({ ...group, children: children.with(index, next) }, burst);
        return (
          <div class="child" key={child.id}>
            {child.kind === 'group' && <GroupView group={child} scope={scope} onChange={replace} />}
            {child.kind === 'rule' && <RuleView rule={child} scope={scope} onChange={replace} />}
            {child.kind === 'fixed' && <code class="fixed">{printFilter(child.filter)}</code>}
            <button
              type="button"
              class="quiet remove"
              aria-label={child.kind === 'group' ? 'Remove group' : 'Remove condition'}
              onClick={() => remove(child)}
            >
              ×
            </button>
          </div>
        );
      })}
    </fieldset>
  );
}
