import type { TextRange } from './caller/tokens.js';
import type { Dialect } from './dialects/dialect.js';
import type { Sql } from './sql.js';

/** How one ORM takes the parts of a statement. */
export interface Renderer {
  /** Quotes the name of a table or a column, after any mapping that the ORM applies to names. */
  identifier(name: string): string;
  /**
   * Binds a value and gives its placeholder. Without it, values are written as encoded literals.
   */
  readonly bind?: (value: string) => string;
  /** Protects what the ORM would take for a placeholder. Literals never hold any. */
  readonly text?: (text: string) => string;
  /**
   * The caller's query in parentheses. For a session with a `caller`, it is asked for ranges of
   * that text instead.
   */
  readonly source?: (range?: TextRange) => string;
}

/**
 * Well under every engine's limit, with room for the caller's own. Further values become literals.
 */
const MAX_PARAMETERS = 2000;

/** The text of a statement. Users' values reach it only through `bind` or as encoded literals. */
export function render(statement: Sql, dialect: Dialect, renderer: Renderer): string {
  const { bind, text = (plain: string): string => plain } = renderer;
  let boundValues = 0;
  const valueText = (value: string): string => {
    if (bind === undefined || !dialect.bindsValues || boundValues === MAX_PARAMETERS) {
      return dialect.literal(value);
    }
    boundValues++;
    return bind(value);
  };

  // A statement has a few names many times, and an ORM is slow to quote one.
  const quotedNames = new Map<string, string>();
  const quoted = (name: string): string => {
    const found = quotedNames.get(name) ?? renderer.identifier(name);
    quotedNames.set(name, found);
    return found;
  };

  let output = '';
  const write = (part: Sql): void => {
    switch (part.kind) {
      case 'template':
        output += part.texts[0];
        for (let i = 0; i < part.parts.length; i++) {
          write(part.parts[i] as Sql);
          output += part.texts[i + 1];
        }
        break;
      case 'list':
        for (let i = 0; i < part.parts.length; i++) {
          if (i > 0) {
            output += part.separator;
          }
          write(part.parts[i] as Sql);
        }
        break;
      case 'text':
        output += text(part.text);
        break;
      case 'identifier':
        output += text(quoted(part.name));
        break;
      case 'value':
        output += valueText(part.value);
        break;
      case 'source':
        if (renderer.source === undefined) {
          throw new TypeError('This renderer has no source query.');
        }
        output += renderer.source(part.range);
        break;
    }
  };
  write(statement);
  return output;
}
