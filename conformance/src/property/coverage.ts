import type { Filter, Operand, Query, Resource } from '@filterspec/core';
import { PARAMS } from '@filterspec/core/backend';
import { type Case, RESOURCES, requestOf } from './cases.js';
import { operatorsOf } from './filters.js';
import type { Oracle } from './oracle.js';

/** The parameters that the generators make. Cursors come from responses instead. */
const FEATURES: readonly string[] = PARAMS.filter(
  (param) => param !== 'after' && param !== 'before',
);
const STRUCTURE = ['and', 'or', 'not', 'true', 'false', 'scope', 'tuple_in'];
const ON_RELATIONS = ['any', 'all', 'none', 'count', 'eq', 'ne'];

/** What a run has exercised. */
export class Coverage {
  /** By `operator type`, or by the name of a node or a parameter. */
  readonly counts = new Map<string, number>();
  /** How many cases have run. */
  cases = 0;
  /** Cases that match some of the visible rows, but not all. */
  selective = 0;

  constructor() {
    const onRelations = ON_RELATIONS.map((op) => `${op} relation`);
    for (const name of [...operatorTypePairs(), ...onRelations, ...STRUCTURE, ...FEATURES]) {
      this.counts.set(name, 0);
    }
  }

  /** The names in `counts` that no case has exercised. */
  get missing(): string[] {
    return [...this.counts].filter(([, count]) => count === 0).map(([name]) => name);
  }

  /** Counts a case, and each parameter and operator in it. */
  add(testCase: Case, oracle: Oracle): void {
    const { filter } = testCase.query;
    this.cases++;
    if (isSelective(testCase, oracle)) {
      this.selective++;
    }
    for (const param of Object.keys(testCase.query)) {
      if (FEATURES.includes(param)) {
        this.count(param);
      }
    }
    if (filter !== undefined) {
      this.visit(filter, RESOURCES[testCase.resource]);
    }
  }

  private count(name: string): void {
    this.counts.set(name, (this.counts.get(name) ?? 0) + 1);
  }

  private visit(node: Filter, resource: Resource): void {
    if (!('field' in node)) {
      this.count(node.op);
      if (node.op === 'not') {
        this.visit(node.arg, resource);
      }
      if (node.op === 'and' || node.op === 'or') {
        for (const arg of node.args) {
          this.visit(arg, resource);
        }
      }
      return;
    }
    const end = endOf(node.field, resource);
    const type = typeof end === 'string' ? end : 'relation';
    this.count(`${operatorName(node)} ${type}`);
    if ('where' in node && typeof end !== 'string') {
      this.visit(node.where, end);
    }
  }
}

/** Each operator with each type that takes it, such as `icontains string`. */
function operatorTypePairs(): string[] {
  const fields = Object.values(RESOURCES).flatMap((resource) => [...resource.fields.values()]);
  return fields
    .filter(({ hidden }) => !hidden)
    .flatMap((field) => operatorsOf({ field, many: true }).map((op) => `${op} ${field.type}`))
    .sort();
}

function isSelective(testCase: Case, oracle: Oracle): boolean {
  const totalOf = (query: Query): number | undefined => {
    const counting = requestOf({ ...testCase, query: { ...query, limit: 0, count: true } });
    return oracle.paginate(counting).page.total;
  };
  const { filter, q, tz } = testCase.query;
  const visible = totalOf({});
  const matching = totalOf({ filter, q, tz });
  return matching !== 0 && matching !== visible;
}

/** `count(tags) gt 1` is counted as `count`, and a custom operator under its own name. */
function operatorName(node: Extract<Filter, { readonly field: unknown }>): string {
  if ('fn' in node.field) {
    return 'count';
  }
  return node.op === 'custom' ? node.name : node.op;
}

/** The type of the field that an operand names, or the resource if it names a relation. */
function endOf(operand: Operand, start: Resource): string | Resource {
  let resource = start;
  const path = 'fn' in operand ? operand.field : operand;
  for (const step of path ?? []) {
    const relation = resource.relations.get(String(step));
    if (relation === undefined) {
      return String(resource.fields.get(String(step))?.type);
    }
    resource = relation.join().target;
  }
  return resource;
}
