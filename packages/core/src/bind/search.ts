import { quote, Refusal } from '../errors.js';
import type { Resource } from '../resource/resource.js';
import type { Operand } from '../syntax/ast.js';
import { printOperand } from '../syntax/print.js';
import { rulesOf } from '../values/field-types/index.js';
import { checkText } from '../values/literal.js';
import { asServerFault, type Binder } from './binder.js';
import { and, or, some } from './logic.js';
import { resolveOperand } from './operand.js';
import { bindText } from './operators/text.js';
import type { Condition, Subject } from './plan.js';
import type { ValueTarget } from './target.js';
import { through } from './through.js';

/**
 * A phrase in straight or curly quotes, whose text is the group, or else a word. A phrase that is
 * still being typed has no closing quote, and ends with its line.
 */
const TERM =
  /["\u201c-\u201e]([^"\u201c-\u201e\n]*)["\u201c-\u201e]?|[^\s\u0085\u200b"\u201c-\u201e]+/g;

/** Binds `q`: every word or phrase must occur, in any case, in one of the search fields. */
export function bindSearch(binder: Binder, resource: Resource, q: string): Condition {
  if (resource.search.length === 0) {
    throw new Refusal('unsupported', 'This resource has no keyword search.');
  }
  const targets = asServerFault('search fields', resource, () =>
    resource.search.map((path) => resolveSearchField(binder, resource, path)),
  );
  const terms = termsOf(checkText(q));
  binder.count(undefined, terms.length * targets.length, terms.length);
  const occursInAny = (term: string): Condition =>
    or(targets.map((target) => occursIn(binder, target, term)));
  return and(terms.map(occursInAny));
}

function termsOf(q: string): string[] {
  const terms = new Set<string>();
  for (const [word, phrase] of q.matchAll(TERM)) {
    terms.add(phrase ?? word);
  }
  terms.delete('');
  return [...terms];
}

function resolveSearchField(binder: Binder, resource: Resource, path: Operand): ValueTarget {
  const target = resolveOperand(binder.forServer(), { resource, depth: 0 }, path);
  if (target.subject !== undefined) {
    const { type } = target.subject;
    if (rulesOf(type.items ?? type).isSearchable) {
      return target;
    }
  }
  throw new Refusal('operator_not_allowed', `${quote(printOperand(path))} holds no text.`);
}

function occursIn(binder: Binder, { hops, subject }: ValueTarget, term: string): Condition {
  const { items } = subject.type;
  if (items === undefined) {
    return through(hops, bindText(binder, subject, 'icontains', term));
  }
  const element: Subject = { kind: 'element', type: items };
  return through(hops, some(subject, bindText(binder, element, 'icontains', term)));
}
