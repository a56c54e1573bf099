import { quote, Refusal } from '../errors.js';
import { exposedPaths } from '../resource/exposed-paths.js';
import type { Resource } from '../resource/resource.js';
import type { Operand, Path } from '../syntax/ast.js';
import { printOperand } from '../syntax/print.js';
import type { Binder } from './binder.js';
import type { Subject } from './plan.js';
import { resolvePath } from './resolve.js';
import { singleValue, type ValueTarget } from './target.js';

export type FeatureName = 'group' | 'aggregate' | 'facets' | 'distinct';

/** The key of an expression in a response: its canonical text, or a single field's bare name. */
export function labelOf(operand: Operand): string {
  return 'fn' in operand || operand.length > 1 ? printOperand(operand) : String(operand[0]);
}

/** Binds each term of the binder's parameter, and leaves out those that it reported. */
export function bindTerms<Term extends object, Bound>(
  binder: Binder,
  terms: readonly Term[],
  bind: (term: Term) => Bound,
): Bound[] {
  if (terms.length === 0) {
    return [];
  }
  const limit = binder.limits.terms;
  if (terms.length > limit) {
    binder.report(
      new Refusal('limit_exceeded', `"${binder.param}" has more than ${limit} terms.`),
      terms[limit],
    );
    return [];
  }
  return terms
    .map((term) => binder.attempt(term, [], () => bind(term)))
    .filter((bound) => bound !== undefined);
}

export function pathOf(binder: Binder, operand: Operand): Path {
  if (!('fn' in operand)) {
    return operand;
  }
  throw new Refusal(
    'operator_not_allowed',
    `"${binder.param}" takes fields, not ${quote(printOperand(operand))}.`,
  );
}

export function checkFeature(resource: Resource, feature: FeatureName): void {
  if (!resource.definition[feature]) {
    throw new Refusal('unsupported', `This resource does not offer "${feature}".`);
  }
}

/** Resolves a field whose values a feature is about to reveal. */
export function resolveFeatureField(
  binder: Binder,
  resource: Resource,
  feature: FeatureName,
  path: Path,
  at: readonly string[] = [],
): ValueTarget {
  checkFeature(resource, feature);
  const target = resolvePath(binder, { resource, depth: 0 }, path, at);
  if (target.subject === undefined) {
    singleValue(target, path);
  }
  const { field, subject } = target as ValueTarget;
  const listed = resource.definition[feature];
  const isListed = typeof listed === 'object' ? listed.includes(labelOf(path)) : field?.selectable;
  const { type } = subject.type;
  if (
    isListed &&
    type !== 'json' &&
    type !== 'inet' &&
    (type !== 'array' || feature === 'facets')
  ) {
    return target as ValueTarget;
  }
  const message = `${quote(printOperand(path))} cannot be used in "${feature}".`;
  throw new Refusal(
    'operator_not_allowed',
    message,
    typeof listed === 'object' ? exposedPaths(resource, listed) : [],
    at,
  );
}

export function resolveFeatureValue(...args: Parameters<typeof resolveFeatureField>): Subject {
  return singleValue(resolveFeatureField(...args), args[3]);
}
