import { copyFileSync, mkdirSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import ts from 'typescript';
import { equal, is, tests } from '../helpers.js';
import { exportsOf } from '../tooling/support/declarations.js';
import { node } from '../tooling/support/commands.js';

const COMPILERS = ['typescript-5', 'typescript', 'typescript-7'];

function undocumentedExports(file) {
  const { checker, symbols: exported } = exportsOf(file);
  const resolve = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return exported
    .filter((symbol) => !resolve(symbol).getDocumentationComment(checker).length)
    .map(({ name }) => name);
}

const versionOf = (name) => JSON.parse(readFileSync(`node_modules/${name}/package.json`)).version;

/** Emits declarations for a small library, and compiles a program against those alone. */
function checkDeclarations(compiler) {
  // Inside the package, so that it finds the package by name.
  const out = 'test/.emitted';
  const tsc = (...args) =>
    is(
      node([
        `node_modules/${compiler}/bin/tsc`,
        ...(compiler === 'typescript-5' ? [] : ['--ignoreConfig']),
        '--strict',
        '--target',
        'es2022',
        '--module',
        'nodenext',
        '--typeRoots',
        `${out}/none`,
        '--declaration',
        ...args,
      ]),
      '',
    );
  const library = 'test/declarations/library';
  try {
    mkdirSync(out, { recursive: true });
    const files = readdirSync(library).map((name) => `${library}/${name}`);
    tsc('--emitDeclarationOnly', '--rootDir', library, '--outDir', `${out}/library`, ...files);
    tsc('--noEmit', '--isolatedDeclarations', `${library}/declared.ts`);
    copyFileSync('test/declarations/consumer.ts', `${out}/consumer.ts`);
    tsc('--noEmit', `${out}/consumer.ts`);
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}

tests('types', {
  ...Object.fromEntries(
    COMPILERS.map((name) => [
      `a library can export its classes, on TypeScript ${versionOf(name)}`,
      () => checkDeclarations(name),
    ]),
  ),

  ...Object.fromEntries(
    COMPILERS.map((name) => [
      `the type tests pass on TypeScript ${versionOf(name)}`,
      () => is(node([`node_modules/${name}/bin/tsc`, '-p', 'test/types']), ''),
    ]),
  ),

  'a hover on an instance of a declared class shows its name'() {
    const file = 'test/declarations/library/models.ts';
    const program = ts.createProgram([file], { module: ts.ModuleKind.NodeNext, strict: true });
    const checker = program.getTypeChecker();
    const classes = program.getSourceFile(file).statements.filter(ts.isClassDeclaration);
    const made = classes.map(({ name }) =>
      checker
        .getTypeOfSymbol(checker.getSymbolAtLocation(name))
        .getConstructSignatures()[0]
        .getReturnType(),
    );
    equal(
      made.map((type) => checker.typeToString(type)),
      ['Entry', 'Refund', 'Ledger'],
    );
  },

  'each export has a doc comment'() {
    for (const entry of ['index', 'kit', 'operators']) {
      equal(undocumentedExports(`types/${entry}.d.cts`), []);
    }
  },
});
