// A Glushkov automaton: one state for each character class, and no backtracking.
import type { Ranges, Regexp } from './regexp.js';

interface State {
  readonly ranges: Ranges;
  /** A state is listed once for each way of reaching it. */
  readonly next: State[];
  accepts: boolean;
}

interface Fragment {
  readonly first: readonly State[];
  readonly last: readonly State[];
  /** In how many ways it matches nothing: 0, 1, or more. */
  readonly empties: number;
}

const EMPTY: Fragment = { first: [], last: [], empties: 1 };

class Builder {
  readonly states: State[] = [];
  ambiguous = false;

  build(regexp: Regexp): State {
    const start = this.add([]);
    for (const state of this.join({ first: [], last: [start], empties: 0 }, this.fragment(regexp)).last) {
      state.accepts = true;
    }
    return start;
  }

  private add(ranges: Ranges): State {
    const state: State = { ranges, next: [], accepts: false };
    this.states.push(state);
    return state;
  }

  private fragment(node: Regexp): Fragment {
    switch (node.kind) {
      case 'set': {
        const state = this.add(node.ranges);
        return { first: [state], last: [state], empties: 0 };
      }
      case 'sequence':
        return node.items.reduce((left, item) => this.join(left, this.fragment(item)), EMPTY);
      case 'choice':
        return this.either(node.options.map((option) => this.fragment(option)));
      case 'repeat': {
        let tail = node.max === null ? this.loop(this.fragment(node.item), node.min === 0) : EMPTY;
        for (let i = node.min; i < (node.max ?? 0); i++)
          tail = this.either([this.join(this.fragment(node.item), tail), EMPTY]);
        for (let i = node.max === null ? 1 : 0; i < node.min; i++) tail = this.join(this.fragment(node.item), tail);
        return tail;
      }
    }
  }

  private join(left: Fragment, right: Fragment): Fragment {
    for (const state of left.last) state.next.push(...right.first);
    return {
      first: left.empties ? [...left.first, ...right.first] : left.first,
      last: right.empties ? [...left.last, ...right.last] : right.last,
      empties: Math.min(left.empties * right.empties, 2),
    };
  }

  private either(options: readonly Fragment[]): Fragment {
    const empties = options.reduce((sum, option) => sum + option.empties, 0);
    if (empties > 1) this.ambiguous = true;
    return { first: options.flatMap(({ first }) => first), last: options.flatMap(({ last }) => last), empties };
  }

  private loop(body: Fragment, optional: boolean): Fragment {
    if (body.empties > 0) this.ambiguous = true;
    for (const state of body.last) state.next.push(...body.first);
    return optional ? this.either([body, EMPTY]) : body;
  }
}

/** Tests a whole string, in time proportional to its length. */
export function regexpMatcher(regexp: Regexp): (text: string) => boolean {
  const builder = new Builder();
  const start = builder.build(regexp);
  for (const state of builder.states) state.next.splice(0, Number.POSITIVE_INFINITY, ...new Set(state.next));
  return (text) => {
    let current = [start];
    for (const char of text) {
      const code = char.codePointAt(0) as number;
      const reachable =
        current.length === 1 ? (current[0] as State).next : [...new Set(current.flatMap(({ next }) => next))];
      current = reachable.filter((state) => includes(state.ranges, code));
      if (current.length === 0) return false;
    }
    return current.some((state) => state.accepts);
  };
}

/** Whether each character leaves one way to go on, so that even a backtracking engine takes linear time. */
export function isDeterministic(regexp: Regexp): boolean {
  const builder = new Builder();
  builder.build(regexp);
  return (
    !builder.ambiguous &&
    builder.states.every(({ next }) => {
      const ranges = next.flatMap((state) => state.ranges).sort((a, b) => a[0] - b[0]);
      return ranges.every(([low], i) => i === 0 || low > (ranges[i - 1] as Ranges[number])[1]);
    })
  );
}

function includes(ranges: Ranges, code: number): boolean {
  let [from, to] = [0, ranges.length];
  while (from < to) {
    const middle = (from + to) >> 1;
    const [low, high] = ranges[middle] as Ranges[number];
    if (code < low) to = middle;
    else if (code > high) from = middle + 1;
    else return true;
  }
  return false;
}
