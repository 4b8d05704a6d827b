import { readFileSync } from 'node:fs';
import ts from 'typescript';
import { equal, is, ok, tests } from '../helpers.js';
import { node } from './support/commands.js';

const COMPILERS = ['typescript-5', 'typescript', 'typescript-7'];

function undocumentedExports(file) {
  const program = ts.createProgram([file], { module: ts.ModuleKind.NodeNext, noLib: true });
  const checker = program.getTypeChecker();
  const exported = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(file)),
  );
  ok(exported.length > 0);
  const resolve = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return exported
    .filter((symbol) => !resolve(symbol).getDocumentationComment(checker).length)
    .map(({ name }) => name);
}

tests('types', {
  ...Object.fromEntries(
    COMPILERS.map((name) => [
      `the type tests pass on TypeScript ${JSON.parse(readFileSync(`node_modules/${name}/package.json`)).version}`,
      () => is(node([`node_modules/${name}/bin/tsc`, '-p', 'test/types']), ''),
    ]),
  ),

  'each export has a doc comment'() {
    for (const entry of ['index', 'kit', 'operators']) {
      equal(undocumentedExports(`types/${entry}.d.cts`), []);
    }
  },
});
