import {
  and,
  type Cell,
  COUNT,
  type Condition,
  filterError,
  isNull,
  not,
  type Plan,
  type Position,
  positionComparator,
  type SortKey,
  type Subject,
  TRUE,
} from '@filterspec/core/backend';
import type { Expression } from '../dialects/expression.js';
import { pagesOf } from '../dialects/pages.js';
import { extended } from '../extended.js';
import { orderedForm } from '../field-types/index.js';
import { lastOrderTerms } from '../lower/keyless-order.js';
import { mayBeCut } from '../lower/long-text.js';
import { needsNullsClause, type OrderOptions, orderClause, orderTerms } from '../lower/order.js';
import type { Scope } from '../lower/scope.js';
import { afterPosition, scanOrder, sortedField } from '../lower/seek.js';
import { lowerSubject } from '../lower/subject.js';
import { lowerOnVisible } from '../lower/visible.js';
import { ALWAYS, allOf, EMPTY, numeral, type Sql, sql } from '../sql.js';
import { fetchCells } from './fetch-cells.js';
import { guessOrder } from './page/guessed-order.js';
import { afterLimit } from './page/late-select.js';
import { noteNulls, nullsOf } from './page/null-hints.js';
import { notePlan } from './plans-taken.js';
import type { Session } from './session.js';

/** Rows or groups. */
export interface Listing {
  readonly scope: Scope;
  /** `FROM … WHERE …`, with these conditions as well as its own. */
  clauses(...conditions: readonly Sql[]): Sql;
}

/** One row or group of a page. */
export interface Fetched {
  readonly cells: readonly Cell[];
  /** Its value for each sort key. */
  readonly position: Position;
}

/** What one statement of a page asks for. */
export interface Slice {
  readonly where: Condition;
  /** A further test, of how the column is stored. */
  readonly onlyIf?: Sql;
  /** The keys to sort by. One that is the same for all the rows can be left out. */
  readonly order: readonly SortKey[];
  readonly limit: number;
  readonly offset: number;
  /** A key for which each of the rows has a value. */
  readonly present?: SortKey;
  /** A key to sort by its bare column, for a caller that checks the result. */
  readonly bare?: SortKey;
}

/** What the table's indexes mean for the form of each statement. */
export interface Indexing {
  /** The sort keys whose index needs a clause for their nulls. */
  readonly placed: readonly Subject[];
  /** Whether to convert the values outside the limit. */
  readonly convertsLate: boolean;
}

/** Runs the statements of one page. */
export class PageReader {
  /** The plan's order, in the direction of reading. */
  readonly order: readonly SortKey[];
  private readonly sortValues = new Map<SortKey, Expression>();
  /** What is selected: the wanted values, and then the sort values that are not among them. */
  private readonly expressions: Expression[];
  /** Where each sort key's value is among those. */
  private readonly sortColumns: number[] = [];

  constructor(
    readonly session: Session,
    readonly plan: Plan,
    readonly listing: Listing,
    wanted: readonly Expression[],
    private readonly indexing: Indexing,
  ) {
    this.order = scanOrder(plan);
    this.expressions = [...wanted];
    for (const key of this.order) {
      const value = lowerSubject(listing.scope, key.subject);
      this.sortValues.set(key, value);
      this.sortColumns.push(this.columnFor(value));
    }
  }

  /** A sort key as SQL. */
  valueOf(key: SortKey): Expression {
    return this.sortValues.get(key) as Expression;
  }

  /** Whether a key can be null, also where a stored value has no reading. */
  mayBeNull(key: SortKey): boolean {
    return key.subject.type.nullable || this.valueOf(key).type.nullable;
  }

  /** Whether a key is sorted by its column alone, once its reading is left out. */
  sortsByColumn(key: SortKey): boolean {
    const field = sortedField(key.subject);
    const { sql: value, source } = this.valueOf(key);
    if (field === undefined || field.sql !== undefined) {
      return false;
    }
    const ordered = orderedForm(this.session, { sql: value, type: field });
    return ordered === value || source?.reading.runs !== undefined;
  }

  /** An integer key is believed to have a value, which spares a test of each row that is skipped. */
  isIntegerKey({ subject }: SortKey): boolean {
    return subject.type.type === 'integer' && this.isOfKey(subject);
  }

  /** Whether an index is likely to have the key's nulls at the right end. */
  indexPlacesNulls(key: SortKey): boolean {
    const { dialect } = this.session;
    const isPlaced =
      pagesOf(dialect).indexesAnyNulls === true || this.indexing.placed.includes(key.subject);
    return isPlaced || !key.subject.type.nullable || !needsNullsClause(dialect, key);
  }

  /** Whether the first page is likely to be the first rows of the key's index. */
  startsAsIndexed(key: SortKey): boolean {
    const isOwn = key.subject.kind === 'field' && !key.nullsFirst;
    return isOwn && (this.indexPlacesNulls(key) || nullsOf(key) === 'none');
  }

  /** The page as one statement. */
  whole(): Slice {
    const { cursor, limit, offset } = this.plan;
    const where = cursor === undefined ? TRUE : this.after(cursor.position, undefined);
    return { where, order: this.order, limit: limit + 1, offset };
  }

  /** The page, if there were only the rows that have a value for the first key. */
  values(): Slice {
    const { cursor, limit, offset } = this.plan;
    const lead = this.order[0] as SortKey;
    const isAmongValues = cursor !== undefined && cursor.position[0] !== null;
    const where = isAmongValues ? this.after(cursor.position, lead) : not(isNull(lead.subject));
    return { where, order: this.order, limit: limit + 1, offset, present: lead };
  }

  /** The page, if there were only the rows that have none. */
  nulls(): Slice {
    const { cursor, limit, offset } = this.plan;
    const [lead, ...order] = this.order;
    let ifTied = TRUE;
    if (cursor?.position[0] === null) {
      ifTied = afterPosition(order, cursor.position.slice(1), (key) => !this.mayBeNull(key));
    }
    const where = and([isNull((lead as SortKey).subject), ifTied]);
    return { where, order, limit: limit + 1, offset };
  }

  /** The rows of a slice. */
  async fetch(slice: Slice): Promise<Fetched[]> {
    const rows = await this.attempt(slice);
    if (rows !== undefined) {
      return rows;
    }
    notePlan('a page fetched again');
    return this.select(slice, { hasNoNulls: (key) => key === slice.present }, []);
  }

  /**
   * The rows of a slice in an order that an index may have, or undefined if they show that this is
   * not the true order.
   */
  async attempt(slice: Slice): Promise<Fetched[] | undefined> {
    const guess = guessOrder(this, slice);
    const hasNoNulls = (key: SortKey): boolean =>
      guess.present.includes(key) && !this.indexing.placed.includes(key.subject);
    const sortsAsStored = (key: SortKey): boolean => guess.stored.includes(key);
    const flags = guess.proof === ALWAYS ? [] : [flagFor(guess.proof)];
    const rows = await this.select(slice, { sortsAsStored, hasNoNulls, bare: slice.bare }, flags);

    const surprises = guess.present.filter((key) => this.hasNull(rows, key));
    for (const key of surprises) {
      noteNulls(key, 'some');
    }
    const isProven = flags.length === 0 || rows.every(({ cells }) => cells.at(-1) === 1);
    if (isProven && surprises.length === 0) {
      notePlan('a page as stored');
      return rows;
    }
    const areAll = slice.offset === 0 && rows.length < slice.limit && slice.onlyIf === undefined;
    return areAll ? this.sorted(rows) : undefined;
  }

  /** Whether the true order is known without the database. */
  get canSort(): boolean {
    const { resource, grouping } = this.plan;
    const hasOwnCollation = this.order.some(({ subject }) => subject.type.collation === 'database');
    return !hasOwnCollation && resource.key.length > 0 && grouping === undefined;
  }

  /** The rows in their true order, or undefined if only the database knows that. */
  sorted(rows: Fetched[]): Fetched[] | undefined {
    if (rows.length <= 1) {
      return rows;
    }
    if (!this.canSort) {
      return undefined;
    }
    notePlan('a page sorted in memory');
    const compare = positionComparator(this.order);
    return rows.sort((a, b) => compare(a.position, b.position));
  }

  /** Whether a subject is a field of the resource's key. */
  isOfKey(subject: Subject): boolean {
    return subject.kind === 'field' && this.plan.resource.key.includes(subject.type);
  }

  private after(position: Position, present: SortKey | undefined): Condition {
    return afterPosition(this.order, position, (key) => key === present || !this.mayBeNull(key));
  }

  private hasNull(rows: readonly Fetched[], key: SortKey): boolean {
    const index = this.order.indexOf(key);
    return rows.some(({ position }) => position[index] === null);
  }

  private columnFor(value: Expression): number {
    // A cursor needs the value that is compared, which is not always the one that is shown.
    const { column, reading } = value.source ?? {};
    const isShown = value.field !== undefined && (reading?.shown ?? column) === column;
    const selected = isShown
      ? this.expressions.findIndex(({ field }) => field === value.field)
      : -1;
    if (selected !== -1) {
      return selected;
    }
    return this.expressions.push({ sql: value.sql, type: value.type }) - 1;
  }

  /**
   * Where an engine sorts strings by their start, a page is right if none of its own strings is
   * longer than the pieces that were sorted by. Otherwise it is fetched again with more pieces.
   */
  private async select(
    slice: Slice,
    options: OrderOptions,
    more: readonly Expression[],
  ): Promise<Fetched[]> {
    const { session, listing, sortColumns } = this;
    const { dialect } = session;
    const { scope } = listing;
    const expressions = [...this.expressions, ...more];
    const where = allOf([slice.onlyIf ?? ALWAYS, lowerOnVisible(scope, slice.where)]);
    const offset = slice.offset === 0 ? EMPTY : sql` OFFSET ${numeral(slice.offset)}`;
    const cutColumns = sortColumns.filter((column) =>
      mayBeCut(dialect, (expressions[column] as Expression).type),
    );

    const askedColumns = cutColumns.filter(
      (column) => !this.order[sortColumns.indexOf(column)]?.isStandIn,
    );
    const maxPieces = Math.floor((dialect.longText?.maxPieces ?? 0) / cutColumns.length);
    const piecesFor = (rows: readonly Cell[][], columns: readonly number[]): number =>
      Math.floor(mostBytes(rows, columns) / (dialect.sortBytes ?? 1)) + 1;
    const lastTerms = lastOrderTerms(scope, this.plan.projection);

    let pieces = 1;
    while (true) {
      const terms = orderTerms(scope, slice.order, extended(options, { pieces }));
      const orderBy = orderClause([...terms, ...lastTerms]);
      const rest = sql`${listing.clauses(where)}${orderBy} LIMIT ${numeral(slice.limit)}${offset}`;
      const isLate = this.indexing.convertsLate && slice.order.length > 0;
      const selection = isLate ? afterLimit(scope, { expressions, rest }) : { expressions, rest };
      const rows = await fetchCells(
        session,
        scope.statement,
        selection.expressions,
        selection.rest,
      );
      // A text that no one asked to sort by must not make its table unreadable. It counts as far
      // as the engine can sort it, and the last terms decide the rest.
      const wanted = Math.min(piecesFor(rows, cutColumns), maxPieces || 1);
      const needed = Math.max(piecesFor(rows, askedColumns), wanted);
      if (needed <= pieces) {
        return rows.map((cells) => ({
          cells,
          position: sortColumns.map((column) => cells[column]) as Position,
        }));
      }
      if (needed > maxPieces) {
        const message = 'These strings are too long for this database to sort.';
        throw filterError('unsupported', message, this.plan.placeOf('sort'));
      }
      pieces = needed;
    }
  }
}

function flagFor(condition: Sql): Expression {
  return { sql: sql`CASE WHEN ${condition} THEN 1 ELSE 0 END`, type: COUNT };
}

/** The length of the longest string in these columns. */
function mostBytes(rows: readonly Cell[][], columns: readonly number[]): number {
  let most = 0;
  for (const column of columns) {
    for (const cells of rows) {
      most = Math.max(most, Buffer.byteLength(String(cells[column])));
    }
  }
  return most;
}
