const HAS_CASE = /\p{Changes_When_Casemapped}/u;

/** No later plane has a letter with case. */
const LAST_CASED = 0x1ffff;

let casedCharacters: string | undefined;
const known = /* @__PURE__ */ new Map<string, readonly string[]>();

/** The characters that equal `char` under Unicode simple case folding, itself included, in code point order. */
export function caseVariants(char: string): readonly string[] {
  let variants = known.get(char);
  if (variants !== undefined) {
    return variants;
  }
  if (!HAS_CASE.test(char)) {
    return [char];
  }
  casedCharacters ??= listCasedCharacters();
  // With the u flag, a regular expression's i flag is simple case folding.
  variants = casedCharacters.match(new RegExp(char, 'giu')) ?? [char];
  known.set(char, variants);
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
