// Patches a parser that Peggy 5.0 generated, to make it several times faster on short input.
// Each patch knows how many places it must change, and the build fails if it finds another number.
// conformance/test/tuned-parser.test.ts compares the result with the stock parser.

// The functions that the patched rules call. 65 to 90 are the codes of A to Z, adding 32 gives a to
// z, and ASCII has 128 codes.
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

// Turns Peggy's `peg$parse` into `peg$build`, which runs once and returns the real parse function.
const OPEN_BUILD = `let peg$run;

function peg$parse(input, options) {
  return (peg$run ??= peg$build())(input, options);
}

function peg$build() {
  let input, options;
${MATCHERS}`;

// A call can end in an exception at any point, so the next one starts by resetting all the state.
const OPEN_RUN = `return function run(text, settings) {
  input = text;
  options = settings;
  peg$currPos = peg$savedPos = peg$maxFailPos = peg$silentFails = 0;
  peg$maxFailExpected = [];
  peg$posDetailsCache.length = 1;
  peg$result = peg$startRuleFunctions[options.startRule]();`;

/** The variables of Peggy's parse function that `OPEN_RUN` resets, or no longer reads. */
const KNOWN_VARIABLES = [
  'peg$startRuleFunction',
  'peg$currPos',
  'peg$savedPos',
  'peg$maxFailPos',
  'peg$maxFailExpected',
  'peg$silentFails',
  'peg$result',
];

/** Replaces each match of `pattern`, and throws unless there are exactly `places` of them. */
function patch(code, { name, pattern, places, replace }) {
  const found = [...code.matchAll(pattern)].length;
  if (found === 0 || found !== places) {
    throw new Error(
      `The patch for ${name} applies to ${found} of ${places} places in the generated parser. ` +
        'Update scripts/tune-parser.mjs for this grammar and this version of Peggy.',
    );
  }
  return code.replace(pattern, replace);
}

/**
 * How many places test the input for one kind of thing. Each reports a miss with a line such as
 * `peg$fail(peg$e7)`, which no patch touches, so the count does not depend on the patch's pattern.
 */
function countTests(code, expectationPattern) {
  const expectations = new Set();
  for (const [, name, value] of code.matchAll(/const (peg\$e\d+) = (.*);/g)) {
    if (expectationPattern.test(value)) {
      expectations.add(name);
    }
  }
  const failures = [...code.matchAll(/peg\$fail\((peg\$e\d+)\)/g)];
  return failures.filter(([, name]) => expectations.has(name)).length;
}

/**
 * `peg$isWord` folds only A to Z. Peggy calls `toLowerCase`, which also folds "É" to "é" and the
 * Kelvin sign (U+212A) to "k", so the two would disagree on a word with such a letter.
 */
function checkCaselessWords(code) {
  for (const [, word] of code.matchAll(/peg\$literalExpectation\("(.*)", true\)/g)) {
    // Peggy writes a character beyond ASCII as an escape.
    if (/k|\\[xu]/i.test(word)) {
      throw new Error(
        `A tuned grammar cannot have "${word}"i. ` +
          'Write "k" and letters beyond ASCII as classes, such as [kK].',
      );
    }
  }
}

/** For `"and"i`, Peggy cuts a substring and lowers its case. This compares character codes. */
function matchWordsByCode(code) {
  checkCaselessWords(code);
  return patch(code, {
    name: 'caseless words',
    pattern:
      /(s\d+ = input\.(?:substr\(peg\$currPos, \d+\)|charAt\(peg\$currPos\));)\s+if \(s\d+\.toLowerCase\(\) === (peg\$c\d+)\) \{/g,
    places: countTests(code, /^peg\$literalExpectation\(.*, true\)$/),
    replace: (_, read, word) => `if (peg$isWord(${word})) { ${read}`,
  });
}

/** For `[0-9]`, Peggy runs a regular expression. This looks an ASCII character up in a table. */
function matchClassesByTable(code) {
  const withLookups = patch(code, {
    name: 'character classes',
    pattern: /(s\d+ = input\.charAt\(peg\$currPos\);)\s+if \(peg\$r(\d+)\.test\(s\d+\)\) \{/g,
    places: countTests(code, /^peg\$classExpectation\(/),
    replace: (_, read, id) => `if (peg$isIn(peg$t${id}, peg$r${id})) { ${read}`,
  });
  const classNames = new Set(code.match(/peg\$r\d+/g));
  return patch(withLookups, {
    name: 'the tables of classes',
    pattern: /^ {2}const peg\$r(\d+) = .*$/gm,
    places: classNames.size,
    replace: (line, id) => `${line}\n  const peg$t${id} = peg$asciiTable(peg$r${id});`,
  });
}

/** A variable that Peggy or the grammar's initializer adds would keep its value between calls. */
function checkVariables(code) {
  const parseFunction = code.slice(code.indexOf('function peg$parse('));
  for (const [, name] of parseFunction.matchAll(/^ {2}(?:let|var) ([\w$]+)/gm)) {
    if (!KNOWN_VARIABLES.includes(name)) {
      throw new Error(`The tuned parser would not reset "${name}" between calls.`);
    }
  }
}

/**
 * Peggy builds every rule, action and expectation anew in each call. This builds them in the first
 * call only. So the grammar's initializer runs once, an action must not call the parser again, and
 * each call must give `startRule`.
 */
function setUpOnce(code) {
  checkVariables(code);
  const withBuild = patch(code, {
    name: 'the start of the parse function',
    pattern: /^function peg\$parse\(input, options\) \{$/gm,
    places: 1,
    replace: () => OPEN_BUILD,
  });
  const withRun = patch(withBuild, {
    name: 'the call of the start rule',
    pattern: /^ {2}peg\$result = peg\$startRuleFunction\(\);$/gm,
    places: 1,
    replace: () => OPEN_RUN,
  });
  return patch(withRun, {
    name: 'the end of the parse function',
    pattern: /^ {4}peg\$throw\(\);\n {2}\}\n\}$/gm,
    places: 1,
    replace: (end) => `${end}}`,
  });
}

/** Returns the patched source of a parser. Throws if a patch misses any place that it is for. */
export function tuneParser(code) {
  return setUpOnce(matchClassesByTable(matchWordsByCode(code)));
}
