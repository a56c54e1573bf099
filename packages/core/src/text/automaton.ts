// Runs a regular expression without backtracking, by keeping the set of all the states that the
// text so far could have led to. JavaScript's own engine takes exponential time on `(a+)+b`.
import { buildAutomaton, type State } from './build-automaton.js';
import { hasOverlap, includesCodePoint } from './ranges.js';
import type { Regexp } from './regexp.js';

/** One bit for each state, in the order of the automaton's `states`. */
type StateSet = Int32Array;

const BITS_PER_WORD = 32;
const MAX_CACHED_CHARACTERS = 4096;

/** Makes a test of whole strings, which takes time in proportion to the string's length. */
export function regexpMatcher(regexp: Regexp): (text: string) => boolean {
  const { start, states } = buildAutomaton(regexp);
  const initial = stateSet(states, (state) => state === start);
  const accepting = stateSet(states, (state) => state.accepts);
  const successors = states.map(({ next }) => {
    const following = new Set(next);
    return stateSet(states, (state) => following.has(state));
  });
  const statesEnteredBy = entryFinder(states);

  return (text) => {
    // The two sets change places after each character, so that the loop allocates nothing.
    let current: StateSet = initial.slice();
    let next: StateSet = new Int32Array(initial.length);
    for (const char of text) {
      const isAlive = advance(current, successors, statesEnteredBy(char), next);
      if (!isAlive) {
        return false;
      }
      const spare = current;
      current = next;
      next = spare;
    }
    return intersects(current, accepting);
  };
}

/**
 * Whether each character leaves only one way to go on, so that even a backtracking engine such as
 * MariaDB's takes linear time. That is so for `a*b`, and not for `a*a` or `(a+)+`.
 */
export function isDeterministic(regexp: Regexp): boolean {
  const { states, isAmbiguous } = buildAutomaton(regexp);
  return !isAmbiguous && !states.some(hasRivalSuccessors);
}

/** Whether one character could lead on from a state in two ways. */
function hasRivalSuccessors(state: State): boolean {
  return hasOverlap(state.next.flatMap((successor) => successor.ranges));
}

function stateSet(states: readonly State[], isMember: (state: State) => boolean): StateSet {
  const set = new Int32Array(Math.ceil(states.length / BITS_PER_WORD));
  for (const [index, state] of states.entries()) {
    if (isMember(state)) {
      const word = Math.floor(index / BITS_PER_WORD);
      const bit = 1 << (index % BITS_PER_WORD);
      set[word] = (set[word] as number) | bit;
    }
  }
  return set;
}

/** Makes a cached look-up of the states whose class holds a character. */
function entryFinder(states: readonly State[]): (char: string) => StateSet {
  const cache = new Map<string, StateSet>();
  return (char) => {
    const cached = cache.get(char);
    if (cached !== undefined) {
      return cached;
    }
    const code = char.codePointAt(0) as number;
    const entered = stateSet(states, (state) => includesCodePoint(state.ranges, code));
    if (cache.size < MAX_CACHED_CHARACTERS) {
      cache.set(char, entered);
    }
    return entered;
  };
}

/**
 * Reads one character. Fills `next` with the successors of `current` that are in `entered`, and
 * says whether there are any.
 */
function advance(
  current: StateSet,
  successors: readonly StateSet[],
  entered: StateSet,
  next: StateSet,
): boolean {
  let isAlive = false;
  for (let nextWord = 0; nextWord < next.length; nextWord++) {
    let reached = 0;
    for (let word = 0; word < current.length; word++) {
      let unvisited = current[word] as number;
      while (unvisited !== 0) {
        const state = word * BITS_PER_WORD + indexOfLowestBit(unvisited);
        const following = successors[state] as StateSet;
        reached |= following[nextWord] as number;
        unvisited = withoutLowestBit(unvisited);
      }
    }
    const alive = reached & (entered[nextWord] as number);
    next[nextWord] = alive;
    if (alive !== 0) {
      isAlive = true;
    }
  }
  return isAlive;
}

function indexOfLowestBit(bits: number): number {
  const lowest = bits & -bits;
  return BITS_PER_WORD - 1 - Math.clz32(lowest);
}

function withoutLowestBit(bits: number): number {
  return bits & (bits - 1);
}

function intersects(left: StateSet, right: StateSet): boolean {
  return left.some((bits, word) => (bits & (right[word] as number)) !== 0);
}
