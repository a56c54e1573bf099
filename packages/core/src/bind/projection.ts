import { quote, Refusal } from '../errors.js';
import type { Query } from '../request/query.js';
import type { Field } from '../resource/field.js';
import type { Resource } from '../resource/resource.js';
import type { Operand } from '../syntax/ast.js';
import { printOperand } from '../syntax/print.js';
import type { Binder } from './binder.js';
import type { Hop, Projection } from './plan.js';
import { resolvePath } from './resolve.js';
import { pathOf } from './terms.js';

interface Draft {
  readonly resource: Resource;
  /** Undefined until `select` names one of this resource's fields. */
  fields: Set<Field> | undefined;
  /** Whether it has all its fields when `select` names none of them. */
  whole: boolean;
  readonly includes: Map<string, Draft & { readonly hop: Hop }>;
}

export function bindProjection(
  binder: Binder,
  resource: Resource,
  { select = [], include = [] }: Query,
): Projection {
  if (select.length === 0 && include.length === 0) {
    return { fields: exposedFields(binder, resource), includes: [] };
  }
  const root: Draft = {
    resource,
    fields: undefined,
    whole: select.length === 0,
    includes: new Map(),
  };
  let relations = 0;

  const add = (operand: Operand): void => {
    const text = (): string => quote(printOperand(operand));
    const target = resolvePath(binder, { resource, depth: 0 }, pathOf(binder, operand));
    const isSelect = binder.param === 'select';
    if (
      target.subject !== undefined &&
      !(isSelect && target.subject.kind === 'field' && target.field?.selectable)
    ) {
      throw new Refusal(
        'operator_not_allowed',
        isSelect ? `${text()} cannot be selected.` : `${text()} is not a relation.`,
      );
    }
    let draft = root;
    for (const hop of target.hops) {
      const { name, includable } = hop.relation;
      if (!includable) {
        throw new Refusal('operator_not_allowed', `${quote(name)} cannot be included.`);
      }
      if (!draft.includes.has(name) && ++relations > binder.limits.terms) {
        throw new Refusal(
          'limit_exceeded',
          `More than ${binder.limits.terms} relations are included.`,
        );
      }
      const next = draft.includes.get(name) ?? {
        hop,
        resource: hop.join.target,
        fields: undefined,
        whole: false,
        includes: new Map(),
      };
      draft.includes.set(name, next);
      draft = next;
      draft.whole ||= !isSelect;
    }
    if (target.subject === undefined) {
      draft.whole = true;
    } else {
      draft.fields = (draft.fields ?? new Set<Field>()).add(target.field as Field);
    }
  };

  for (const [param, operands] of [
    ['select', select],
    ['include', include],
  ] as const) {
    binder.param = param;
    binder.count(undefined, 0, operands.length);
    for (const operand of operands) {
      binder.attempt(operand, [], () => add(operand));
    }
  }
  return finish(binder, root);
}

function exposedFields(binder: Binder, resource: Resource): Field[] {
  binder.param = 'select';
  const fields: Field[] = [];
  for (const field of resource.fields.values()) {
    if (field.hidden || !field.selectable) {
      continue;
    }
    if (field.sql !== undefined || field.compute !== undefined) {
      binder.attempt(undefined, [], () => binder.supported({ kind: 'field', type: field }));
    }
    fields.push(field);
  }
  return fields;
}

function finish(binder: Binder, { resource, fields, whole, includes }: Draft): Projection {
  return {
    fields: fields === undefined && whole ? exposedFields(binder, resource) : [...(fields ?? [])],
    includes: [...includes.values()].map((include) => ({
      hop: include.hop,
      ...finish(binder, include),
    })),
  };
}
