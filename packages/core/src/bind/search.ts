import { quote, Refusal } from '../errors.js';
import type { Resource } from '../resource/resource.js';
import { printOperand } from '../syntax/print.js';
import { checkText } from '../values/read-scalar.js';
import { asServerFault, type Binder } from './binder.js';
import { and, or, some } from './logic.js';
import { resolveOperand } from './operand.js';
import { bindText } from './operators/text.js';
import type { Condition } from './plan.js';
import type { ValueTarget } from './target.js';
import { through } from './through.js';

/** A phrase that is still being typed has no closing quote, and ends with its line. */
const TERM =
  /["\u201c-\u201e]([^"\u201c-\u201e\n]*)["\u201c-\u201e]?|[^\s\u0085\u200b"\u201c-\u201e]+/g;

const SEARCHABLE = ['string', 'enum', 'uuid', 'json'];

/** Every word or phrase occurs, caseless, in some search field. */
export function bindSearch(binder: Binder, resource: Resource, q: string): Condition {
  if (resource.search.length === 0) {
    throw new Refusal('unsupported', 'This resource has no keyword search.');
  }
  const targets = asServerFault('search fields', resource, () => searchTargets(binder, resource));
  const terms = new Set([...checkText(q).matchAll(TERM)].map((match) => match[1] ?? match[0]));
  terms.delete('');
  binder.count(undefined, terms.size * targets.length, terms.size);
  return and([...terms].map((term) => or(targets.map((target) => occursIn(binder, target, term)))));
}

function searchTargets(binder: Binder, resource: Resource): ValueTarget[] {
  return resource.search.map((path) => {
    const target = resolveOperand(binder.forScope(), { resource, depth: 0 }, path);
    const type = target.subject?.type;
    if (target.subject !== undefined && SEARCHABLE.includes((type?.items ?? type)?.type ?? '')) {
      return target;
    }
    throw new Refusal('operator_not_allowed', `${quote(printOperand(path))} holds no text.`);
  });
}

function occursIn(binder: Binder, { hops, subject }: ValueTarget, term: string): Condition {
  const { items } = subject.type;
  if (items === undefined) {
    return through(hops, bindText(binder, subject, 'icontains', term));
  }
  return through(
    hops,
    some(subject, bindText(binder, { kind: 'element', type: items }, 'icontains', term)),
  );
}
