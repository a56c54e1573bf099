import peggy from 'peggy';
import type { Random } from '../random.js';
import { readSpecFile } from '../vectors/spec-files.js';

type Expression = peggy.ast.Expression | peggy.ast.Named;

/** Optional repeats grow rarer with each nested rule, and stop at this depth. */
const MAX_REPEAT_DEPTH = 12;
/** A rule that is nested deeper gives no text, so that a recursive grammar ends. */
const MAX_RULE_DEPTH = 24;

/**
 * Writes random texts from the rules of a Peggy grammar. Lookaheads are ignored, so some of the
 * texts are slightly invalid.
 */
export class Grammar {
  private readonly rules: ReadonlyMap<string, Expression>;
  private readonly names: readonly string[];

  /** `path` is from the top of the repository. */
  constructor(path: string) {
    const { rules } = peggy.parser.parse(readSpecFile(`../${path}`));
    this.rules = new Map(rules.map(({ name, expression }) => [name, expression]));
    this.names = [...this.rules.keys()];
  }

  /** A text for one rule, by default any of them. */
  derive(random: Random, rule: string = random.pick(this.names)): string {
    return this.writeRule(random, rule, 0);
  }

  private writeRule(random: Random, name: string, depth: number): string {
    return this.write(random, this.rules.get(name) as Expression, depth);
  }

  private write(random: Random, node: Expression, depth: number): string {
    const repeat = (item: Expression, least: number, delimiter?: Expression | null): string => {
      let count = least;
      if (random.below(MAX_REPEAT_DEPTH) > depth) {
        count += random.below(3);
      }
      const parts = Array.from({ length: count }, () => this.write(random, item, depth));
      const separator = delimiter ? this.write(random, delimiter, depth) : '';
      return parts.join(separator);
    };
    switch (node.type) {
      case 'literal':
        return node.value;
      case 'any':
        return random.pick(['a', 'b', '1', ' ', 'é', '😀']);
      case 'class':
        return this.writeClassMember(random, node);
      case 'rule_ref':
        if (depth > MAX_RULE_DEPTH) {
          return '';
        }
        return this.writeRule(random, node.name, depth + 1);
      case 'sequence':
        return node.elements.map((element) => this.write(random, element, depth)).join('');
      case 'choice':
        return this.write(random, random.pick(node.alternatives), depth);
      case 'optional':
        return random.oneIn(2) ? this.write(random, node.expression, depth) : '';
      case 'zero_or_more':
        return repeat(node.expression, 0);
      case 'one_or_more':
        return repeat(node.expression, 1);
      case 'repeated':
        return repeat(node.expression, Number((node.min ?? node.max).value), node.delimiter);
      case 'named':
      case 'action':
      case 'labeled':
      case 'group':
      case 'text':
        return this.write(random, node.expression, depth);
      default:
        return '';
    }
  }

  private writeClassMember(random: Random, { parts, inverted }: peggy.ast.CharacterClass): string {
    if (inverted) {
      return random.pick(['a', 'B', '1', ' ', '%', 'é', '😀']);
    }
    const part = random.pick(parts);
    if (!Array.isArray(part)) {
      return String(part);
    }
    const [low, high] = part.map((char) => char.charCodeAt(0)) as [number, number];
    return String.fromCharCode(low + random.below(high - low + 1));
  }
}
