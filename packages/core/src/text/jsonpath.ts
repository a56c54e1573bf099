import { parseEmbedded } from './embedded-syntax.js';
import { parse } from './jsonpath-parser.generated.js';

const ADVICE = {
  Path: 'Write it as in $.items[*] ? (@.price > 5).',
  Predicate: 'Write it as in $.price > 5.',
};

/**
 * Checks the value of `pathexists` (a `Path`) or `pathmatches` (a `Predicate`). Throws a `Refusal`
 * unless spec/jsonpath.peggy takes it, so PostgreSQL never fails on a user's path.
 */
export function checkJsonPath(text: string, startRule: 'Path' | 'Predicate'): void {
  // The grammar's actions count the open `? (…)` filters and the `**` steps in these options.
  const options = { startRule, filters: 0, descents: 0 };
  parseEmbedded(text, 'A JSON path', ADVICE[startRule], (path) => parse(path, options));
}
