// Makes a parser that Peggy generated several times faster on short input, without changing what it accepts.
// It throws if the code is not of the shape that Peggy 5.0 writes.

function replace(code, pattern, replacement) {
  const replaced = code.replace(pattern, replacement);
  if (replaced === code) {
    throw new Error(`The generated parser has no ${pattern}.`);
  }
  return replaced;
}

const MATCHERS = `
function peg$isWord(word) {
  for (let i = 0; i < word.length; i++) {
    const code = input.charCodeAt(peg$currPos + i);
    if ((code >= 65 && code <= 90 ? code + 32 : code) !== word.charCodeAt(i)) return false;
  }
  return true;
}

function peg$asciiTable(regexp) {
  return Uint8Array.from({ length: 128 }, (_, code) => regexp.test(String.fromCharCode(code)));
}

function peg$isIn(table, regexp) {
  if (peg$currPos >= input.length) return false;
  const code = input.charCodeAt(peg$currPos);
  return code < 128 ? table[code] === 1 : regexp.test(input.charAt(peg$currPos));
}
`;

/** Compares character codes, where Peggy cuts a substring and runs a regular expression or toLowerCase on it. */
function matchByCode(code) {
  let tuned = replace(
    code,
    /(s\d+ = input\.substr\(peg\$currPos, \d+\);|s\d+ = input\.charAt\(peg\$currPos\);)\s+if \(s\d+\.toLowerCase\(\) === (peg\$c\d+)\) \{/g,
    (_, read, word) => `if (peg$isWord(${word})) { ${read}`,
  );
  tuned = replace(
    tuned,
    /(s\d+ = input\.charAt\(peg\$currPos\);)\s+if \(peg\$r(\d+)\.test\(s\d+\)\) \{/g,
    (_, read, n) => `if (peg$isIn(peg$t${n}, peg$r${n})) { ${read}`,
  );
  return replace(
    tuned,
    /^ {2}const peg\$r(\d+) = .*$/gm,
    (line, n) => `${line}\n  const peg$t${n} = peg$asciiTable(peg$r${n});`,
  );
}

/**
 * Peggy builds every rule, action and expectation anew in each call. This builds them on the first, so the
 * grammar's initializer also runs once, and must keep no state.
 */
function setUpOnce(code) {
  const opening = `let peg$run;

function peg$parse(input, options) {
  return (peg$run ??= peg$build())(input, options);
}

function peg$build() {
  let input, options;
${MATCHERS}`;
  const start = `return function run(text, settings) {
  input = text;
  options = settings;
  peg$currPos = peg$savedPos = peg$maxFailPos = peg$silentFails = 0;
  peg$maxFailExpected = [];
  peg$posDetailsCache.length = 1;
  peg$result = peg$startRuleFunctions[options.startRule]();`;
  let tuned = replace(code, 'function peg$parse(input, options) {', () => opening);
  tuned = replace(tuned, '  peg$result = peg$startRuleFunction();', () => start);
  return replace(tuned, /^ {4}peg\$throw\(\);\n {2}\}\n\}$/m, (end) => `${end}}`);
}

export function tuneParser(code) {
  return setUpOnce(matchByCode(code));
}
