import {
  type ErrorCode,
  type FilterError,
  filterError,
  quote,
  Refusal,
  spanOf,
} from '../errors.js';
import { LIMIT_MESSAGES, type Limits } from '../limits.js';
import { Digits, toDocument } from './json-value.js';

/** The rules of spec/grammar.peggy at which a parse can start. */
export type StartRule = 'Filter' | 'Sort' | 'Operands' | 'Json';

/** UTF-16 offsets in the text, from `start` up to but not including `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** A part of the tree with its range. Only the second parse, in locate.ts, makes these. */
export class Box {
  constructor(
    readonly value: unknown,
    readonly range: Range,
  ) {}
}

interface JsonMember {
  readonly key: string;
  readonly value: unknown;
  /** The offset of the key. */
  readonly start: number;
}

/**
 * One level of text is up to five of JSON: a quantifier, then an `or` and an `and`, each with its
 * array.
 */
const JSON_LEVELS_PER_LEVEL = 5;

/**
 * Room for the JSON around and inside the deepest condition, such as its list and a time's shifts.
 */
const SPARE_JSON_LEVELS = 16;

// Generous allowances, from which `countPart` gets its bound.
const PARTS_PER_TEXT_VALUE = 1;
const PARTS_PER_JSON_VALUE = 4;
const PARTS_PER_CONDITION = 40;
const SPARE_PARTS = 1000;

/**
 * What the actions in spec/grammar.peggy know as `options`. It counts while the parser reads, so
 * input that is past a limit is refused with a `FilterError` before the rest is read.
 */
export class ParserHost {
  private depth = 0;
  private conditions = 0;
  private values = 0;
  private parts = 0;
  private readonly maxDepth: number;
  private readonly maxParts: number;

  constructor(
    private readonly text: string,
    private readonly param: string,
    private readonly limits: Limits,
    /** Peggy reads this option itself. */
    readonly startRule: StartRule,
    /** Whether the actions put each part of the tree in a `Box`. */
    readonly locating: boolean,
  ) {
    const isJson = startRule === 'Json';
    const maxJsonDepth = limits.depth * JSON_LEVELS_PER_LEVEL + SPARE_JSON_LEVELS;
    this.maxDepth = isJson ? maxJsonDepth : limits.depth;

    const partsPerValue = isJson ? PARTS_PER_JSON_VALUE : PARTS_PER_TEXT_VALUE;
    this.maxParts =
      partsPerValue * limits.values + PARTS_PER_CONDITION * limits.conditions + SPARE_PARTS;
  }

  box(value: unknown, range: Range): Box {
    return new Box(value, range);
  }

  /** Goes one level deeper, as at an opening parenthesis. */
  enter(offset: number): void {
    this.depth++;
    if (this.depth > this.maxDepth) {
      throw this.overLimit('depth', offset);
    }
  }

  leave(): void {
    this.depth--;
  }

  countCondition(offset: number): void {
    this.conditions++;
    if (this.conditions > this.limits.conditions) {
      throw this.overLimit('conditions', offset);
    }
  }

  countValue(offset: number): void {
    this.values++;
    if (this.values > this.limits.values) {
      throw this.overLimit('values', offset);
    }
  }

  /**
   * Counts a step of a path or a JSON value. Neither has a limit of its own, so without this a path
   * such as `a.a.a…` would be read to its end, however long.
   */
  countPart(offset: number): void {
    this.parts++;
    if (this.parts > this.maxParts) {
      throw this.overLimit('values', offset);
    }
  }

  number(text: string): Digits {
    return new Digits(text);
  }

  /** Builds a JSON object. It has no prototype, so `__proto__` is an ordinary key. */
  object(members: readonly JsonMember[]): object {
    const object: Record<string, unknown> = Object.create(null);
    for (const { key, value, start } of members) {
      if (key in object) {
        throw this.error('syntax', `The key ${quote(key)} appears twice.`, start, start + 1);
      }
      object[key] = value;
    }
    return object;
  }

  /** Checks and copies the JSON after `contains` or `contained by`. */
  document(json: unknown, range: Range): unknown {
    // The first parse has checked the document, and `toDocument` would refuse the boxes in it.
    if (this.locating) {
      return json;
    }
    try {
      return toDocument(json, this.limits.depth);
    } catch (error) {
      if (error instanceof Refusal) {
        throw this.error(error.code, error.message, range.start, range.end);
      }
      throw error;
    }
  }

  private overLimit(limit: keyof typeof LIMIT_MESSAGES, offset: number): FilterError {
    const message = LIMIT_MESSAGES[limit](this.limits[limit]);
    return this.error('limit_exceeded', message, offset, offset + 1);
  }

  private error(code: ErrorCode, message: string, start: number, end: number): FilterError {
    return filterError(code, message, { param: this.param, span: spanOf(this.text, start, end) });
  }
}
