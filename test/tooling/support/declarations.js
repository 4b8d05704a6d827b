import ts from 'typescript';
import { ok } from '../../helpers.js';

/** The values and types that a declaration file exports. */
export function exportsOf(file) {
  const program = ts.createProgram([file], { module: ts.ModuleKind.NodeNext, noLib: true });
  const checker = program.getTypeChecker();
  const symbols = checker.getExportsOfModule(
    checker.getSymbolAtLocation(program.getSourceFile(file)),
  );
  ok(symbols.length > 0);
  return { checker, symbols };
}
