// Writes spec/NAME.peg for each spec/NAME.peggy: the same grammar without its JavaScript.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import peggy from 'peggy';

const SPEC = new URL('../spec/', import.meta.url);

/** The grammars in spec/, without their extension. */
export const grammarNames = readdirSync(SPEC)
  .filter((file) => file.endsWith('.peggy'))
  .map((file) => file.replace(/\.peggy$/, ''));

// How tightly an expression binds. One that stands where a tighter one is needed gets parentheses.
const CHOICE = 0;
const SEQUENCE = 1;
const PREFIX = 2;
const SUFFIX = 3;
const PRIMARY = 4;

const PREFIXES = { simple_and: '&', simple_not: '!' };
const SUFFIXES = { optional: '?', zero_or_more: '*', one_or_more: '+' };
/** The nodes that match exactly what the expression inside them matches. */
const TRANSPARENT = ['action', 'labeled', 'text', 'group', 'named'];
const LINE_WIDTH = 100;

/**
 * Writes Peggy's `item|min..max, delimiter|`. Without a delimiter it keeps that form. With one it
 * becomes plain PEG, such as `item (delimiter item)*`.
 */
function writeRepetition({ min, max, delimiter, expression }, source) {
  // An exact count has no `min`, and a count without an upper bound has a `max` of null.
  const least = (min ?? max).value;
  const most = max.value;
  if (!Number.isInteger(least) || !Number.isInteger(most ?? 0)) {
    throw new Error('A count must be a constant.');
  }
  const item = writeOperand(expression, PRIMARY, source);
  if (!delimiter) {
    const count = least === most ? least : `${least}..${most ?? ''}`;
    return { text: `${item}|${count}|`, level: SUFFIX };
  }
  if (most !== null || least > 2) {
    throw new Error('This delimited count has no plain form.');
  }
  const separator = writeOperand(delimiter, SEQUENCE, source);
  const repeat = least === 2 ? '+' : '*';
  const list = `${item} (${separator} ${item})${repeat}`;
  if (least === 0) {
    return { text: `(${list})?`, level: SUFFIX };
  }
  return { text: list, level: SEQUENCE };
}

function writeParts(nodes, source) {
  return nodes.map((node) => writeOperand(node, SEQUENCE, source));
}

/** Returns an expression's `text`, and the `level` at which it binds. */
function writeExpression(node, source) {
  if (TRANSPARENT.includes(node.type)) {
    return writeExpression(node.expression, source);
  }
  if (node.type in PREFIXES) {
    const operand = writeOperand(node.expression, SUFFIX, source);
    return { text: PREFIXES[node.type] + operand, level: PREFIX };
  }
  if (node.type in SUFFIXES) {
    const operand = writeOperand(node.expression, PRIMARY, source);
    return { text: operand + SUFFIXES[node.type], level: SUFFIX };
  }
  switch (node.type) {
    case 'choice':
      return { text: writeParts(node.alternatives, source).join(' / '), level: CHOICE };
    case 'sequence':
      return { text: writeParts(node.elements, source).join(' '), level: SEQUENCE };
    case 'repeated':
      return writeRepetition(node, source);
    case 'rule_ref':
    case 'literal':
    case 'class':
    case 'any': {
      const { start, end } = node.location;
      return { text: source.slice(start.offset, end.offset), level: PRIMARY };
    }
    default:
      throw new Error(`A ${node.type} cannot be written without its code.`);
  }
}

function writeOperand(node, neededLevel, source) {
  const { text, level } = writeExpression(node, source);
  return level < neededLevel ? `(${text})` : text;
}

function writeRule({ name, expression }, source) {
  let head = name;
  let body = expression;
  if (expression.type === 'named') {
    head = `${name} ${JSON.stringify(expression.name)}`;
    body = expression.expression;
  }
  const line = `${head} = ${writeOperand(body, CHOICE, source)}`;
  if (body.type !== 'choice' || line.length <= LINE_WIDTH) {
    return line;
  }
  const alternatives = writeParts(body.alternatives, source);
  return `${head}\n  = ${alternatives.join('\n  / ')}`;
}

/** The text of spec/NAME.peg. Throws if the grammar needs its JavaScript to decide what matches. */
export function stripActions(name) {
  const source = readFileSync(new URL(`${name}.peggy`, SPEC), 'utf8');
  const { rules } = peggy.parser.parse(source, { reservedWords: [] });
  const lines = rules.map((rule) => writeRule(rule, source));
  const header = `// Generated from ${name}.peggy by \`npm run grammar\`. README.md explains the notation.`;
  return `${header}\n\n${lines.join('\n')}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const name of grammarNames) {
    writeFileSync(new URL(`${name}.peg`, SPEC), stripActions(name));
  }
}
