// Builds a Glushkov automaton. It has a start state, and one state for each character or class in
// the regular expression, which is entered by reading such a character.
import type { Ranges } from './ranges.js';
import type { Regexp } from './regexp.js';

/** The place in a regular expression just after one of its characters or classes. */
export interface State {
  /** The characters that lead into this state. */
  readonly ranges: Ranges;
  /** The states that can follow. One is listed twice if two ways lead to it, as in `(a+)+`. */
  readonly next: State[];
  /** Whether the text may end here. */
  accepts: boolean;
}

/** A regular expression as states. */
export interface Automaton {
  /** The state before any character. It is also among `states`. */
  readonly start: State;
  readonly states: readonly State[];
  /** Whether some part can match the empty text in several ways, as in `(a?)?` or `(a?)*`. */
  readonly isAmbiguous: boolean;
}

/** The states of one part of the regular expression, as its neighbours see them. */
interface Fragment {
  /** The states that its first character can enter. */
  readonly first: readonly State[];
  /** The states in which it can end. */
  readonly last: readonly State[];
  /** In how many ways it matches the empty text. Only none, one and `SEVERAL` or more differ. */
  readonly emptyMatches: number;
}

const SEVERAL = 2;
const EMPTY: Fragment = { first: [], last: [], emptyMatches: 1 };

/** Builds the automaton of a regular expression, with a copy of a repeated part for each count. */
export function buildAutomaton(regexp: Regexp): Automaton {
  return new Builder().build(regexp);
}

class Builder {
  private readonly states: State[] = [];
  private isAmbiguous = false;

  build(regexp: Regexp): Automaton {
    const start = this.addState([]);
    const opening: Fragment = { first: [], last: [start], emptyMatches: 0 };
    const whole = this.join(opening, this.fragment(regexp));
    for (const state of whole.last) {
      state.accepts = true;
    }
    return { start, states: this.states, isAmbiguous: this.isAmbiguous };
  }

  private addState(ranges: Ranges): State {
    const state: State = { ranges, next: [], accepts: false };
    this.states.push(state);
    return state;
  }

  /** Makes new states at each call. */
  private fragment(node: Regexp): Fragment {
    switch (node.kind) {
      case 'set': {
        const state = this.addState(node.ranges);
        return { first: [state], last: [state], emptyMatches: 0 };
      }
      case 'sequence':
        return this.sequence(node.items);
      case 'choice':
        return this.either(node.options.map((option) => this.fragment(option)));
      case 'repeat':
        return this.repeat(node.item, node.min, node.max);
    }
  }

  private sequence(items: readonly Regexp[]): Fragment {
    let whole = EMPTY;
    for (const item of items) {
      whole = this.join(whole, this.fragment(item));
    }
    return whole;
  }

  private repeat(item: Regexp, min: number, max: number | null): Fragment {
    if (max !== null) {
      // `a{2,4}` is `aa(a(a)?)?`.
      return this.prependCopies(item, min, this.optionalCopies(item, max - min));
    }
    const oneOrMore = this.loop(this.fragment(item));
    if (min === 0) {
      return this.optional(oneOrMore);
    }
    // `a{3,}` is `aaa+`.
    return this.prependCopies(item, min - 1, oneOrMore);
  }

  private prependCopies(item: Regexp, count: number, tail: Fragment): Fragment {
    let whole = tail;
    for (let copy = 0; copy < count; copy++) {
      whole = this.join(this.fragment(item), whole);
    }
    return whole;
  }

  /** Nests them, as in `(a(a)?)?`. Side by side, as in `a?a?`, either copy could take one `a`. */
  private optionalCopies(item: Regexp, count: number): Fragment {
    let whole = EMPTY;
    for (let copy = 0; copy < count; copy++) {
      whole = this.optional(this.join(this.fragment(item), whole));
    }
    return whole;
  }

  /** `left`, then `right`. */
  private join(left: Fragment, right: Fragment): Fragment {
    for (const state of left.last) {
      state.next.push(...right.first);
    }
    return {
      first: left.emptyMatches > 0 ? [...left.first, ...right.first] : left.first,
      last: right.emptyMatches > 0 ? [...left.last, ...right.last] : right.last,
      emptyMatches: Math.min(left.emptyMatches * right.emptyMatches, SEVERAL),
    };
  }

  private optional(body: Fragment): Fragment {
    return this.either([body, EMPTY]);
  }

  private either(options: readonly Fragment[]): Fragment {
    let emptyMatches = 0;
    for (const option of options) {
      emptyMatches += option.emptyMatches;
    }
    if (emptyMatches >= SEVERAL) {
      this.isAmbiguous = true;
    }
    return {
      first: options.flatMap(({ first }) => first),
      last: options.flatMap(({ last }) => last),
      emptyMatches,
    };
  }

  /** `body`, once or more. */
  private loop(body: Fragment): Fragment {
    if (body.emptyMatches > 0) {
      this.isAmbiguous = true;
    }
    for (const state of body.last) {
      state.next.push(...body.first);
    }
    return body;
  }
}
