// The oracle is the ORM itself: its rows for the caller's query, with the evaluator applied to
// them.
import { isDeepStrictEqual } from 'node:util';
import { evaluate, type Page } from '@filterspec/core';
import type { Call, Caller, Found, Packages } from './caller.js';
import type { Draw } from './draw.js';
import { linkedNotes, type Note, type Notebook, TENANT } from './notebook.js';
import { CURRENT } from './packages.js';
import { drawRequest } from './requests.js';
import { definedNotes, type Variant } from './resources.js';

/** One comparison with the oracle. */
export interface Step {
  readonly method: 'paginate' | 'attach';
  readonly call: Omit<Call, 'packages'>;
  readonly expected: unknown;
}

/** How one step went. Only a `TypeError` that filterspec throws on purpose is a refusal. */
export type Outcome =
  | { readonly kind: 'equal' }
  | { readonly kind: 'refused'; readonly message: string }
  | { readonly kind: 'wrong'; readonly actual: unknown };

const CONTEXT = { tenant: TENANT };

const DELIBERATE =
  /^(?:filterspec cannot|paginate |applyFilter |toFindOptions |A (?:filter|builder|scope|read-only)|The (?:findAll|scope) of)/;

function notesOf(found: readonly Found[], { notes }: Notebook): Note[] {
  // A right join gives rows without a note.
  const present = found.filter(({ uid, id }) => (uid === undefined ? id : uid) !== null);
  return present.map(({ uid, id }) => {
    const note = notes.find((other) =>
      uid === undefined
        ? other.tenant === TENANT && other.id === Number(id)
        : other.uid === Number(uid),
    );
    if (note === undefined) {
      throw new Error(
        `The ORM gave a row that is no note: ${JSON.stringify({ uid, id }, withBigInts)}.`,
      );
    }
    return note;
  });
}

/** For `JSON.stringify`. */
export function withBigInts(_key: string, value: unknown): unknown {
  return typeof value === 'bigint' ? Number(value) : value;
}

/**
 * A key must be unique among the rows that the query and the guard leave, and may be shared with
 * any other.
 */
function drawVariant(draw: Draw, notes: readonly Note[]): Variant {
  const guard =
    draw.sometimes<Variant['guard']>(3, {
      'guard: column': 'column',
      'guard: relation': 'relation',
    }) ?? 'none';
  const visible = [...new Set(notes)].filter(({ tenant }) => guard === 'none' || tenant === TENANT);
  const isIdUnique = new Set(visible.map(({ id }) => id)).size === visible.length;
  const key = isIdUnique && !draw.oneIn(4) ? 'id' : 'uid';
  draw.traits.push(key === 'id' ? 'key: shared by tenants' : 'key: unique');
  return { key, guard, isFromModel: !draw.has('resource: defined by hand', 4) };
}

/** Draws a request, and gives what it must lead to when the ORM's own rows are `found`. */
export function stepsFor(
  caller: Caller,
  found: readonly Found[],
  notebook: Notebook,
  draw: Draw,
): Step[] {
  const notes = notesOf(found, notebook);
  const linked = linkedNotes(notebook);
  const variant = drawVariant(draw, notes);
  const resource = definedNotes(CURRENT, variant);
  const answer = (from: Iterable<Note>, input: string): Page =>
    evaluate(
      Array.from(from, ({ uid }) => linked.get(uid) as object),
      resource,
      input,
      { context: CONTEXT },
    );
  const textOf = (params: object): string =>
    new URLSearchParams(params as Record<string, string>).toString();

  const { common, more } = drawRequest(draw);
  const options = { context: CONTEXT, snapshot: draw.has('snapshot', 10) };
  const paginating = (params: object): Step & { readonly expected: Page } => {
    const input = textOf(params);
    return {
      method: 'paginate',
      call: { variant, input, options },
      expected: answer(new Set(notes), input),
    };
  };
  const first = paginating({ ...common, ...more });
  const steps: Step[] = [first];
  if (first.expected.page.next !== null) {
    steps.push(paginating({ ...common, ...more, offset: '', after: first.expected.page.next }));
  }

  if (caller.attach !== undefined) {
    const paging = !caller.isUnsortable;
    const input = textOf(paging ? common : { filter: common.filter });
    const titles = answer(notes, paging ? input : `${input}&limit=1000`).data.map(
      ({ title }) => title,
    );
    steps.push({
      method: 'attach',
      call: { variant, input, options: { context: CONTEXT, paging } },
      expected: paging ? titles : titles.sort(),
    });
  }
  return steps;
}

/** Runs one step with these packages. */
export async function outcomeOf(
  caller: Caller,
  step: Step,
  notebook: Notebook,
  packages: Packages,
): Promise<Outcome> {
  const call = { ...step.call, packages };
  let actual: unknown;
  try {
    if (step.method === 'paginate') {
      actual = await caller.paginate(call);
    } else {
      const titles = notesOf((await caller.attach?.(call)) ?? [], notebook).map(
        ({ title }) => title,
      );
      actual = call.options.paging ? titles : titles.sort();
    }
  } catch (error) {
    if (error instanceof TypeError && DELIBERATE.test(error.message)) {
      return { kind: 'refused', message: error.message };
    }
    return {
      kind: 'wrong',
      actual: `${(error as Error).name}: ${(error as Error).message.slice(-300)}`,
    };
  }
  return isDeepStrictEqual(actual, step.expected) ? { kind: 'equal' } : { kind: 'wrong', actual };
}
