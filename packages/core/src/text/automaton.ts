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
    for (const state of this.join({ first: [], last: [start], empties: 0 }, this.fragment(regexp))
      .last) {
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
        for (let i = node.min; i < (node.max ?? 0); i++) {
          tail = this.either([this.join(this.fragment(node.item), tail), EMPTY]);
        }
        for (let i = node.max === null ? 1 : 0; i < node.min; i++) {
          tail = this.join(this.fragment(node.item), tail);
        }
        return tail;
      }
    }
  }

  private join(left: Fragment, right: Fragment): Fragment {
    for (const state of left.last) {
      state.next.push(...right.first);
    }
    return {
      first: left.empties ? [...left.first, ...right.first] : left.first,
      last: right.empties ? [...left.last, ...right.last] : right.last,
      empties: Math.min(left.empties * right.empties, 2),
    };
  }

  private either(options: readonly Fragment[]): Fragment {
    const empties = options.reduce((sum, option) => sum + option.empties, 0);
    if (empties > 1) {
      this.ambiguous = true;
    }
    return {
      first: options.flatMap(({ first }) => first),
      last: options.flatMap(({ last }) => last),
      empties,
    };
  }

  private loop(body: Fragment, optional: boolean): Fragment {
    if (body.empties > 0) {
      this.ambiguous = true;
    }
    for (const state of body.last) {
      state.next.push(...body.first);
    }
    return optional ? this.either([body, EMPTY]) : body;
  }
}

const MAX_CACHED_CHARACTERS = 4096;

/** Tests a whole string, in time proportional to its length. A set of states is a bit for each. */
export function regexpMatcher(regexp: Regexp): (text: string) => boolean {
  const builder = new Builder();
  builder.build(regexp);
  const { states } = builder;
  const words = Math.ceil(states.length / 32);
  const setOf = (isMember: (state: State) => boolean): Int32Array => {
    const set = new Int32Array(words);
    for (const [i, state] of states.entries()) {
      if (isMember(state)) {
        set[i >> 5] = (set[i >> 5] as number) | (1 << i);
      }
    }
    return set;
  };
  const successors = states
    .map(({ next }) => new Set(next))
    .map((next) => setOf((state) => next.has(state)));
  const [start, accepting] = [
    setOf((state) => state === states[0]),
    setOf((state) => state.accepts),
  ];
  const takers = new Map<string, Int32Array>();
  const takersOf = (char: string): Int32Array => {
    const set =
      takers.get(char) ?? setOf((state) => includes(state.ranges, char.codePointAt(0) as number));
    if (takers.size < MAX_CACHED_CHARACTERS) {
      takers.set(char, set);
    }
    return set;
  };

  return (text) => {
    let [current, next] = [start.slice(), new Int32Array(words)];
    for (const char of text) {
      if (!advance(current, successors, takersOf(char), next)) {
        return false;
      }
      [current, next] = [next, current];
    }
    return current.some((word, i) => word & (accepting[i] as number));
  };
}

/** Fills `next` with the successors of `current` that take the character, and says whether there are any. */
function advance(
  current: Int32Array,
  successors: readonly Int32Array[],
  takers: Int32Array,
  next: Int32Array,
): boolean {
  let isAlive = false;
  for (let target = 0; target < next.length; target++) {
    let reached = 0;
    for (let word = 0; word < current.length; word++) {
      for (let bits = current[word] as number; bits !== 0; bits &= bits - 1) {
        reached |= (successors[word * 32 + 31 - Math.clz32(bits & -bits)] as Int32Array)[
          target
        ] as number;
      }
    }
    next[target] = reached & (takers[target] as number);
    isAlive ||= next[target] !== 0;
  }
  return isAlive;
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
    if (code < low) {
      to = middle;
    } else if (code > high) {
      from = middle + 1;
    } else {
      return true;
    }
  }
  return false;
}
