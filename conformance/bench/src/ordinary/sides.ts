import { deepStrictEqual, ok } from 'node:assert';
import type { Page } from '@filterspec/core';
import type { EngineName } from '../../../dist/esm/databases/index.js';
import { CHECKED_ROUND, type Contender, race } from '../measure.js';
import type { Sizes } from './help-desk.js';
import type { Orm, Row } from './orm.js';
import { type Answer, type Call, EVERYDAY, type Everyday } from './requests.js';

/** The two ways to answer a request. Each ends with JSON text, as an endpoint does. */
export interface Sides {
  readonly ours: Contender;
  readonly byHand: Contender;
}

const DATETIME = /^(\d{4}-\d\d-\d\d)[ T](\d\d:\d\d:\d\d\.\d{3})Z?$/;
const NUMBER = /^\d+(\.\d+)?$/;

/** Drivers differ in the form of times and numbers, so each gets one form. */
function comparable(answer: Answer): unknown {
  return JSON.parse(JSON.stringify(answer), (_key, value: unknown) => {
    if (typeof value !== 'string') {
      return value;
    }
    return NUMBER.test(value) ? Number(value) : value.replace(DATETIME, '$1 $2');
  });
}

function send(orm: Orm, { endpoint = 'tickets', input, team }: Call): Promise<Page> {
  return orm.paginate(endpoint, input, team);
}

async function checkSameAnswer(orm: Orm, call: Call): Promise<void> {
  const expected = await call.byHand(orm.query);
  ok(expected.data.length > 0 || expected.facets, `${call.input} matches nothing.`);
  const { data, page, facets } = await send(orm, call);
  const actual = { data, total: page.total, facets } as Answer;
  deepStrictEqual(comparable(actual), comparable(expected));
}

/** The call for the next page, which each side finds from its own first one. */
async function nextPage(
  orm: Orm,
  first: Call,
  after: NonNullable<Everyday['after']>,
): Promise<Call> {
  const { page } = await send(orm, first);
  const { data } = await first.byHand(orm.query);
  return {
    ...first,
    input: `${first.input}&after=${page.next}`,
    byHand: after(data.at(-1) as Row),
  };
}

/** Makes both sides of a request. Throws unless they give the same values in the same order. */
export async function sidesOf(
  orm: Orm,
  request: Everyday,
  sizes: Sizes,
  engine: EngineName,
): Promise<Sides> {
  const second =
    request.after && (await nextPage(orm, request.call(0, sizes, engine), request.after));
  const callIn = (round: number): Call => second ?? request.call(round, sizes, engine);
  await checkSameAnswer(orm, callIn(CHECKED_ROUND));
  return {
    ours: async (round) => JSON.stringify(await send(orm, callIn(round))),
    byHand: async (round) => JSON.stringify(await callIn(round).byHand(orm.query)),
  };
}

/** Runs the quick requests in turn, so that the first one timed meets compiled code, as a server's do. */
export async function warmUp(
  orm: Orm,
  sizes: Sizes,
  engine: EngineName,
  seconds: number,
): Promise<void> {
  const contenders: Contender[] = [];
  for (const request of EVERYDAY.filter(({ isIndexed }) => isIndexed)) {
    const { ours, byHand } = await sidesOf(orm, request, sizes, engine);
    // The timed rounds start from 0, and must not find their rows cached.
    contenders.push(
      (round) => ours(CHECKED_ROUND + round),
      (round) => byHand(CHECKED_ROUND + round),
    );
  }
  await race(contenders, seconds);
}
