import { createRequire } from 'node:module';

// The program comes from the TypeScript that API Extractor depends on, so its flags must too.
const extractorPath = createRequire(import.meta.url).resolve('@microsoft/api-extractor');
const { SymbolFlags } = createRequire(extractorPath)('typescript');

function hasDocComment(symbol, checker) {
  const hasText = symbol.getDocumentationComment(checker).length > 0;
  return hasText || symbol.getJsDocTags(checker).length > 0;
}

/** The names that a module exports for which an editor would show no doc comment, sorted. */
export function undocumentedExports(program, file) {
  const checker = program.getTypeChecker();
  const moduleSymbol = checker.getSymbolAtLocation(program.getSourceFile(file));
  const names = [];
  for (const symbol of checker.getExportsOfModule(moduleSymbol)) {
    const isReexport = (symbol.flags & SymbolFlags.Alias) !== 0;
    const original = isReexport ? checker.getAliasedSymbol(symbol) : symbol;
    if (!hasDocComment(symbol, checker) && !hasDocComment(original, checker)) {
      names.push(symbol.name);
    }
  }
  return names.sort();
}
