// Writes spec/NAME.peg for each spec/NAME.peggy: the same grammar without its JavaScript.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import peggy from 'peggy';

const SPEC = new URL('../spec/', import.meta.url);

export const grammarNames = readdirSync(SPEC)
  .filter((file) => file.endsWith('.peggy'))
  .map((file) => file.replace(/\.peggy$/, ''));

// How tightly an expression binds. One that stands where a tighter one is needed gets parentheses.
const [CHOICE, SEQUENCE, PREFIX, SUFFIX, PRIMARY] = [0, 1, 2, 3, 4];
const PREFIXES = { simple_and: '&', simple_not: '!' };
const SUFFIXES = { optional: '?', zero_or_more: '*', one_or_more: '+' };
const TRANSPARENT = ['action', 'labeled', 'text', 'group', 'named'];

/** `item|min..max, delimiter|` is Peggy's own. A delimiter is written out, and a count keeps that form. */
function repetition({ min, max, delimiter, expression }, source) {
  const [least, most] = [(min ?? max).value, max.value];
  if (![least, most ?? 0].every(Number.isInteger)) {
    throw new Error('A count must be a constant.');
  }
  const item = operand(expression, PRIMARY, source);
  if (!delimiter) {
    return [`${item}|${least === most ? least : `${least}..${most ?? ''}`}|`, SUFFIX];
  }
  if (most !== null || least > 2) {
    throw new Error('This delimited count has no plain form.');
  }
  const list = `${item} (${operand(delimiter, SEQUENCE, source)} ${item})${least === 2 ? '+' : '*'}`;
  return least === 0 ? [`(${list})?`, SUFFIX] : [list, SEQUENCE];
}

function write(node, source) {
  const all = (nodes, level) => nodes.map((part) => operand(part, level, source));
  if (TRANSPARENT.includes(node.type)) {
    return write(node.expression, source);
  }
  if (node.type in PREFIXES) {
    return [PREFIXES[node.type] + operand(node.expression, SUFFIX, source), PREFIX];
  }
  if (node.type in SUFFIXES) {
    return [operand(node.expression, PRIMARY, source) + SUFFIXES[node.type], SUFFIX];
  }
  switch (node.type) {
    case 'choice':
      return [all(node.alternatives, SEQUENCE).join(' / '), CHOICE];
    case 'sequence':
      return [all(node.elements, SEQUENCE).join(' '), SEQUENCE];
    case 'repeated':
      return repetition(node, source);
    case 'rule_ref':
    case 'literal':
    case 'class':
    case 'any':
      return [source.slice(node.location.start.offset, node.location.end.offset), PRIMARY];
    default:
      throw new Error(`A ${node.type} cannot be written without its code.`);
  }
}

function operand(node, level, source) {
  const [text, own] = write(node, source);
  return own < level ? `(${text})` : text;
}

function writeRule({ name, expression }, source) {
  const isNamed = expression.type === 'named';
  const head = isNamed ? `${name} ${JSON.stringify(expression.name)}` : name;
  const body = isNamed ? expression.expression : expression;
  const line = `${head} = ${operand(body, CHOICE, source)}`;
  if (body.type !== 'choice' || line.length <= 100) {
    return line;
  }
  return `${head}\n  = ${body.alternatives.map((option) => operand(option, SEQUENCE, source)).join('\n  / ')}`;
}

export function stripActions(name) {
  const source = readFileSync(new URL(`${name}.peggy`, SPEC), 'utf8');
  const rules = peggy.parser
    .parse(source, { reservedWords: [] })
    .rules.map((rule) => writeRule(rule, source));
  return `// Generated from ${name}.peggy by \`npm run grammar\`. README.md explains the notation.\n\n${rules.join('\n')}\n`;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const name of grammarNames) {
    writeFileSync(new URL(`${name}.peg`, SPEC), stripActions(name));
  }
}
