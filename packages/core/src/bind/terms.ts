// A term is one item of a parameter that is a list, such as `sort` or `group`.
import { quote, Refusal } from '../errors.js';
import { exposedPaths } from '../resource/exposed-paths.js';
import type { Resource } from '../resource/resource.js';
import type { Operand, Path } from '../syntax/ast.js';
import { printOperand } from '../syntax/print.js';
import { rulesOf } from '../values/field-types/index.js';
import type { ValueType } from '../values/types.js';
import type { Binder } from './binder.js';
import type { Subject } from './plan.js';
import { resolvePath } from './resolve.js';
import { relatedValue, singleTarget, type ValueTarget, valueTarget } from './target.js';

/** A parameter that a resource offers only if its definition has the option of that name. */
export type FeatureName = 'group' | 'aggregate' | 'facets' | 'distinct';

/** The key of an expression in a response: its canonical text, or a single field's bare name. */
export function labelOf(operand: Operand): string {
  if ('fn' in operand || operand.length > 1) {
    return printOperand(operand);
  }
  return String(operand[0]);
}

/** Binds each term of the binder's current parameter, and leaves out those that were refused. */
export function bindTerms<Term extends object, Bound>(
  binder: Binder,
  terms: readonly Term[],
  bind: (term: Term) => Bound | undefined,
): Bound[] {
  const limit = binder.limits.terms;
  if (terms.length > limit) {
    const message = `"${binder.param}" has more than ${limit} terms.`;
    const firstTooMany = terms[limit];
    binder.report(new Refusal('limit_exceeded', message), firstTooMany);
    return [];
  }
  const results: Bound[] = [];
  for (const term of terms) {
    const bound = binder.attempt(term, [], () => bind(term));
    if (bound !== undefined) {
      results.push(bound);
    }
  }
  return results;
}

/** Returns the operand, or throws a `Refusal` if it is a call. */
export function pathOf(binder: Binder, operand: Operand): Path {
  if ('fn' in operand) {
    const message = `"${binder.param}" takes fields, not ${quote(printOperand(operand))}.`;
    throw new Refusal('operator_not_allowed', message);
  }
  return operand;
}

/** Throws a `Refusal` unless the resource offers the feature. */
export function checkFeature(resource: Resource, feature: FeatureName): void {
  if (!resource.definition[feature]) {
    throw new Refusal('unsupported', `This resource does not offer "${feature}".`);
  }
}

/**
 * Resolves a field whose values a feature is about to reveal. Throws a `Refusal`, pointing to `at`
 * within the term, unless the resource allows that.
 */
export function resolveFeatureField(
  binder: Binder,
  resource: Resource,
  feature: FeatureName,
  path: Path,
  at: readonly string[] = [],
): ValueTarget {
  checkFeature(resource, feature);
  const target = valueTarget(resolvePath(binder, { resource, depth: 0 }, path, at), path);

  // The option is a list of paths, or `true` for every field that a response could show anyway.
  const option = resource.definition[feature];
  const isList = typeof option === 'object';
  const isAllowed = isList ? option.includes(labelOf(path)) : target.field?.selectable;
  if (isAllowed && suitsFeature(target.subject.type, feature)) {
    return target;
  }
  const message = `${quote(printOperand(path))} cannot be used in "${feature}".`;
  const suggestions = isList ? exposedPaths(resource, option) : [];
  throw new Refusal('operator_not_allowed', message, suggestions, at);
}

function suitsFeature(type: ValueType, feature: FeatureName): boolean {
  // A facet of an array counts its elements.
  if (feature === 'facets' && type.type === 'array') {
    return true;
  }
  return rulesOf(type).isGroupable;
}

/** Like `resolveFeatureField`, for a feature that needs one value for each row. */
export function resolveFeatureValue(
  binder: Binder,
  resource: Resource,
  feature: FeatureName,
  path: Path,
  at: readonly string[] = [],
): Subject {
  const target = resolveFeatureField(binder, resource, feature, path, at);
  const { hops, subject } = singleTarget(target, path);
  return relatedValue(hops, subject);
}
