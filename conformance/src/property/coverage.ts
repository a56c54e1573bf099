import type { Filter, Operand, Query, Resource } from '@filterspec/core';
import { PARAMS } from '@filterspec/core/backend';
import { type Case, RESOURCES, requestOf } from './cases.js';
import { operatorsOf } from './filters.js';
import type { Oracle } from './oracle.js';

/** Cursors come from responses, not from the generators. */
const FEATURES: readonly string[] = PARAMS.filter(
  (param) => param !== 'after' && param !== 'before',
);
const STRUCTURE = ['and', 'or', 'not', 'true', 'false', 'scope', 'tuple_in'];
const ON_RELATIONS = ['any', 'all', 'none', 'count', 'eq', 'ne'];

/** What a run has exercised. */
export class Coverage {
  /** By `operator type`, or by the name of a node or a parameter. */
  readonly counts = new Map<string, number>();
  cases = 0;
  /** Cases that match some of the visible rows, but not all. */
  selective = 0;

  constructor() {
    const pairs = Object.values(RESOURCES).flatMap(({ fields }) =>
      [...fields.values()]
        .filter(({ hidden }) => !hidden)
        .flatMap((field) => operatorsOf({ field, many: true }).map((op) => `${op} ${field.type}`)),
    );
    for (const name of [
      ...pairs.sort(),
      ...ON_RELATIONS.map((op) => `${op} relation`),
      ...STRUCTURE,
      ...FEATURES,
    ]) {
      this.counts.set(name, 0);
    }
  }

  get missing(): string[] {
    return [...this.counts].filter(([, count]) => count === 0).map(([name]) => name);
  }

  add(testCase: Case, oracle: Oracle): void {
    const { filter, q, tz } = testCase.query;
    const total = (query: Query): number | undefined =>
      oracle.paginate(requestOf({ ...testCase, query: { ...query, limit: 0, count: true } })).page
        .total;
    this.cases++;
    if (![0, total({})].includes(total({ filter, q, tz }))) {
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
    const op = 'fn' in node.field ? 'count' : node.op === 'custom' ? node.name : node.op;
    this.count(`${op} ${typeof end === 'string' ? end : 'relation'}`);
    if ('where' in node && typeof end !== 'string') {
      this.visit(node.where, end);
    }
  }
}

/** The type of the field that an operand names, or the resource if it names a relation. */
function endOf(operand: Operand, start: Resource): string | Resource {
  let resource = start;
  for (const step of 'fn' in operand ? (operand.field ?? []) : operand) {
    const relation = resource.relations.get(String(step));
    if (relation === undefined) {
      return String(resource.fields.get(String(step))?.type);
    }
    resource = relation.join().target;
  }
  return resource;
}
