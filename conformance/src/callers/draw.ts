import { Random } from '../random.js';

/** Seeded choices that remember their names, by which a caller is described and counted. */
export class Draw extends Random {
  readonly traits: string[] = [];

  /** Whether this caller has a trait, as about one in `chances` has. */
  has(trait: string, chances: number): boolean {
    const isDrawn = this.oneIn(chances);
    if (isDrawn) {
      this.traits.push(trait);
    }
    return isDrawn;
  }

  /** One of several traits. Those that are `false` do not apply here. */
  oneOf<Option>(options: Readonly<Record<string, Option | false>>): Option {
    const [trait, option] = this.pick(
      Object.entries(options).filter(([, value]) => value !== false),
    );
    this.traits.push(trait);
    return option as Option;
  }

  /** The same for about one in `chances` callers. */
  sometimes<Option>(
    chances: number,
    options: Readonly<Record<string, Option | false>>,
  ): Option | undefined {
    return this.oneIn(chances) ? this.oneOf(options) : undefined;
  }
}
