// A rough reading of unfinished text, for colours and completion. Only the real parser decides what is valid.

export interface Token {
  readonly kind: 'string' | 'number' | 'keyword' | 'name' | 'symbol';
  readonly text: string;
  readonly from: number;
  readonly to: number;
}

const TOKEN =
  /('(?:[^']|'')*'?|"(?:[^"]|"")*"?)|(\d[\w.:-]*)|([\p{L}_][\p{L}\p{N}_.]*)|[<>=!]+|\S/gu;

const KEYWORD =
  /^(and|or|not|i?eq|ne|[lg]te?|[lg]e|between|in|is|null|blank|present|missing|true|false|i?(contains|startswith|endswith|like)|matches|any|all|none|has|within|keys?|now|today|ago|count)$/i;

export function tokenize(source: string): Token[] {
  return [...source.matchAll(TOKEN)].map(({ 0: text, 1: string, 2: number, 3: word, index }) => ({
    kind: string
      ? 'string'
      : number
        ? 'number'
        : !word
          ? 'symbol'
          : KEYWORD.test(word)
            ? 'keyword'
            : 'name',
    text,
    from: index,
    to: index + text.length,
  }));
}
