import { readFileSync, writeFileSync } from 'node:fs';
import peggy from 'peggy';
import { tuneParser } from './tune-parser.mjs';

/**
 * Compiles the grammars that a package lists under `grammars` in its package.json.
 * `output` is the generated module's path in the package; a `.d.ts` beside it gives its types.
 * `outputRoot` takes the place of `src` in that path. `tuned` asks for `tuneParser`'s patches.
 */
export function compileGrammars(grammars, format, outputRoot) {
  for (const { source, output, startRules, tuned } of grammars) {
    const code = peggy.generate(readFileSync(source, 'utf8'), {
      output: 'source',
      format,
      grammarSource: source,
      allowedStartRules: startRules,
    });
    const file = output.replace(/^src/, outputRoot);
    writeFileSync(file, tuned ? tuneParser(code) : code);
  }
}
