// A rough reading of unfinished text, for colours and completion. Only the real parser decides what
// is valid.

/** A piece of a filter. `from` and `to` count UTF-16 units, as the editor does. */
export interface Token {
  readonly kind: 'string' | 'number' | 'keyword' | 'name' | 'symbol';
  readonly text: string;
  readonly from: number;
  readonly to: number;
}

/** A string may lack its closing quote, since it may still be being typed. */
const STRING = /'(?:[^']|'')*'?|"(?:[^"]|"")*"?/u;
/** This also takes a bare date or time. */
const NUMBER = /\d[\w.:-]*/u;
/** A keyword, or a whole path with its dots. */
const WORD = /[\p{L}_][\p{L}\p{N}_.]*/u;
const SYMBOL = /[<>=!]+|\S/u;

const TOKEN = new RegExp(
  [
    `(?<string>${STRING.source})`,
    `(?<number>${NUMBER.source})`,
    `(?<word>${WORD.source})`,
    SYMBOL.source,
  ].join('|'),
  'gu',
);

const KEYWORDS = [
  'and|or|not',
  'eq|ne|lt|lte|le|gt|gte|ge|between|in',
  'is|null|blank|present|missing|true|false',
  'contains|startswith|endswith|like|matches',
  'ieq|icontains|istartswith|iendswith|ilike',
  'any|all|none|has|within|key|keys|count',
  'now|today|ago',
];

const KEYWORD = new RegExp(`^(${KEYWORDS.join('|')})$`, 'i');

/** Splits any text into tokens, and leaves out the spaces between them. */
export function tokenize(source: string): Token[] {
  return [...source.matchAll(TOKEN)].map((match) => {
    const [text] = match;
    return { kind: kindOf(match), text, from: match.index, to: match.index + text.length };
  });
}

function kindOf({ groups }: RegExpMatchArray): Token['kind'] {
  if (groups?.string) {
    return 'string';
  }
  if (groups?.number) {
    return 'number';
  }
  if (groups?.word) {
    return KEYWORD.test(groups.word) ? 'keyword' : 'name';
  }
  return 'symbol';
}
