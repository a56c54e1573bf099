import type { DialectName } from '@filterspec/core';

/** How an engine writes strings, names and comments. Each pattern is sticky, and matches one whole token. */
export interface Lexicon {
  readonly string: RegExp;
  readonly name: RegExp;
  readonly lineComment: RegExp;
  readonly nestsComments: boolean;
  /** The character that quotes a name in every SQL mode. */
  readonly quote: string;
}

const LEXICONS: Readonly<Record<DialectName, Lexicon>> = {
  sqlite: {
    string: /'[^']*(?:''[^']*)*'/y,
    name: /"[^"]*(?:""[^"]*)*"|`[^`]*(?:``[^`]*)*`|\[[^\]]*\]/y,
    lineComment: /--[^\n]*/y,
    nestsComments: false,
    quote: '`',
  },
  postgres: {
    // 'plain', E'with \' escapes', and $tag$dollar-quoted$tag$.
    string: /'[^']*(?:''[^']*)*'|e'[^'\\]*(?:(?:\\.|'')[^'\\]*)*'|(\$(?:[a-z_]\w*)?\$).*?\1/isy,
    name: /"[^"]*(?:""[^"]*)*"/y,
    lineComment: /--[^\n\r]*/y,
    nestsComments: true,
    quote: '"',
  },
  mysql: {
    // Every driver escapes with backslashes, so its text is read that way whatever the SQL mode.
    string: /'[^'\\]*(?:(?:\\.|'')[^'\\]*)*'/sy,
    // Double quotes hold a name under ANSI_QUOTES. Taking a string for a name does no harm.
    name: /`[^`]*(?:``[^`]*)*`|"[^"\\]*(?:(?:\\.|"")[^"\\]*)*"/sy,
    lineComment: /(?:#|--(?=\s|$))[^\n]*/y,
    nestsComments: false,
    quote: '`',
  },
};

/** The lexicon of an engine. */
export function lexiconOf(dialect: DialectName): Lexicon {
  return LEXICONS[dialect];
}

/** A name in the engine's quotes. */
export function quoteName(dialect: DialectName, name: string): string {
  const { quote } = LEXICONS[dialect];
  return quote + name.replaceAll(quote, quote + quote) + quote;
}
