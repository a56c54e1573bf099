// The property suite covers the language. These requests only have to reach each place where a
// caller's rows are read.
import type { Random } from '../random.js';

const CONDITIONS = [
  'id ne 2',
  'grade ge 2',
  'not (grade gt 2)',
  "title istartswith 'a'",
  "title ge 'é'",
  'score eq 0.30000000000000004',
  'score lt 0.3333333333333333',
  'at lt 2024-06-01T12:00:01Z',
  'at eq 2024-06-01',
  'meta.n ge 1',
  "owner.name endswith 'b'",
  'owner.name is not null',
  "tags any (name startswith 'tag 1')",
  "not (tags any (name contains '2 a'))",
  'count(tags) ge 2',
];

const SORTS = ['title', '-title', 'grade', '-score', 'at', '-owner.name', 'count(tags)', 'meta.n'];

const RESPONSE_PARTS = [
  {},
  { count: 'true' },
  { include: 'owner,tags' },
  { facets: 'tags.name,owner.name', count: 'true' },
  { offset: '2' },
];

/** The parameters of one request. */
export interface Request {
  /** What `paginate` and an attached query both take. */
  readonly common: Readonly<Record<string, string>>;
  /** What only `paginate` takes. */
  readonly more: Readonly<Record<string, string | undefined>>;
}

/** Draws a request. */
export function drawRequest(random: Random): Request {
  const conditions = Array.from({ length: random.pick([0, 1, 1, 2]) }, () =>
    random.pick(CONDITIONS),
  );
  const filter = conditions.join(random.pick([' and ', ' or ']));
  const common = { filter, sort: random.pick(SORTS), limit: random.pick(['3', '50', '50']) };
  const grouped = { group: 'grade', aggregate: 'count(),max(title)', sort: '' };
  return { common, more: random.oneIn(12) ? grouped : random.pick(RESPONSE_PARTS) };
}
