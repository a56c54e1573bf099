import { parseEmbedded } from './embedded-syntax.js';
import { parse } from './jsonpath-parser.generated.js';

/** Throws a `Refusal` unless the text is in the subset of spec/jsonpath.peggy, so no database sees a bad path. */
export function checkJsonPath(text: string, startRule: 'Path' | 'Predicate'): void {
  const advice =
    startRule === 'Path'
      ? 'Write it as in $.items[*] ? (@.price > 5).'
      : 'Write it as in $.price > 5.';
  parseEmbedded(text, 'A JSON path', advice, (path) =>
    parse(path, { startRule, filters: 0, descents: 0 }),
  );
}
