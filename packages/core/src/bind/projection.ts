import { quote, Refusal } from '../errors.js';
import type { Query } from '../request/query.js';
import type { Field } from '../resource/field.js';
import type { Resource } from '../resource/resource.js';
import type { Operand } from '../syntax/ast.js';
import { printOperand } from '../syntax/print.js';
import type { Binder } from './binder.js';
import type { Hop, Projection } from './plan.js';
import { resolvePath } from './resolve.js';
import type { ValueTarget } from './target.js';
import { pathOf } from './terms.js';

/** What is to be shown of one resource, as far as `select` and `include` have been read. */
interface Draft {
  readonly resource: Resource;
  /** The fields of this resource that `select` names. */
  readonly selected: Set<Field>;
  /** Whether it shows all its fields when `select` names none of them. */
  whole: boolean;
  readonly includes: Map<string, { readonly hop: Hop; readonly draft: Draft }>;
}

interface DraftTree {
  readonly root: Draft;
  /** How many relations are included, at any depth. */
  relations: number;
}

/** Binds `select` and `include`. With neither, a row shows every field that users may see. */
export function bindProjection(
  binder: Binder,
  resource: Resource,
  { select = [], include = [] }: Query,
): Projection {
  if (select.length === 0 && include.length === 0) {
    return { fields: exposedFields(binder, resource), includes: [] };
  }
  const root = emptyDraft(resource);
  root.whole = select.length === 0;
  const tree: DraftTree = { root, relations: 0 };
  addOperands(binder, tree, 'select', select);
  addOperands(binder, tree, 'include', include);
  return toProjection(binder, root);
}

function emptyDraft(resource: Resource): Draft {
  return { resource, selected: new Set(), whole: false, includes: new Map() };
}

function addOperands(
  binder: Binder,
  tree: DraftTree,
  param: 'select' | 'include',
  operands: readonly Operand[],
): void {
  binder.param = param;
  binder.count(undefined, 0, operands.length);
  for (const operand of operands) {
    binder.attempt(operand, [], () => addOperand(binder, tree, operand));
  }
}

function addOperand(binder: Binder, tree: DraftTree, operand: Operand): void {
  const env = { resource: tree.root.resource, depth: 0 };
  const target = resolvePath(binder, env, pathOf(binder, operand));
  const field = target.subject && selectedField(binder, target, operand);

  let draft = tree.root;
  for (const hop of target.hops) {
    draft = enter(binder, tree, draft, hop);
    // `include=album.artist` shows all of the album, and `select=album.artist` only its artist.
    if (binder.param === 'include') {
      draft.whole = true;
    }
  }
  if (field === undefined) {
    draft.whole = true;
  } else {
    draft.selected.add(field);
  }
}

/** Throws a `Refusal` unless this is `select`, and the target is a whole, selectable field. */
function selectedField(binder: Binder, { subject, field }: ValueTarget, operand: Operand): Field {
  const isSelect = binder.param === 'select';
  if (isSelect && subject.kind === 'field' && field?.selectable) {
    return field;
  }
  const fault = isSelect ? 'cannot be selected' : 'is not a relation';
  throw new Refusal('operator_not_allowed', `${quote(printOperand(operand))} ${fault}.`);
}

/** The draft of a relation of `parent`, which is added on its first mention. */
function enter(binder: Binder, tree: DraftTree, parent: Draft, hop: Hop): Draft {
  const { name, includable } = hop.relation;
  if (!includable) {
    throw new Refusal('operator_not_allowed', `${quote(name)} cannot be included.`);
  }
  const known = parent.includes.get(name);
  if (known !== undefined) {
    return known.draft;
  }
  tree.relations++;
  if (tree.relations > binder.limits.terms) {
    throw new Refusal('limit_exceeded', `More than ${binder.limits.terms} relations are included.`);
  }
  const draft = emptyDraft(hop.join.target);
  parent.includes.set(name, { hop, draft });
  return draft;
}

/** The fields that a row shows by default. Reports a computed one that the engine cannot give. */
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

function toProjection(binder: Binder, { resource, selected, whole, includes }: Draft): Projection {
  const showsAll = whole && selected.size === 0;
  return {
    fields: showsAll ? exposedFields(binder, resource) : [...selected],
    includes: [...includes.values()].map(({ hop, draft }) => ({
      hop,
      ...toProjection(binder, draft),
    })),
  };
}
