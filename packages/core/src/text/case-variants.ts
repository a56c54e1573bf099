const HAS_CASE = /\p{Changes_When_Casemapped}/u;

/** The end of Unicode's plane 1. No later plane has a letter with case. */
const LAST_CASED = 0x1ffff;

/** Listed on first use, since that means testing every code point up to `LAST_CASED`. */
let casedCharacters: string | undefined;
const variantsByCharacter = /* @__PURE__ */ new Map<string, readonly string[]>();

/**
 * The characters that equal `char` under Unicode simple case folding, itself included, in code
 * point order. For `k` they are `K`, `k` and the Kelvin sign.
 */
export function caseVariants(char: string): readonly string[] {
  const cached = variantsByCharacter.get(char);
  if (cached !== undefined) {
    return cached;
  }
  if (!HAS_CASE.test(char)) {
    return [char];
  }
  casedCharacters ??= listCasedCharacters();
  // JavaScript has no function for simple case folding, but the flags `iu` compare by it.
  const variants = casedCharacters.match(new RegExp(char, 'giu')) ?? [char];
  variantsByCharacter.set(char, variants);
  return variants;
}

function listCasedCharacters(): string {
  let cased = '';
  for (let code = 0; code <= LAST_CASED; code++) {
    const char = String.fromCodePoint(code);
    if (HAS_CASE.test(char)) {
      cased += char;
    }
  }
  return cased;
}
