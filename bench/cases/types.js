import { fileURLToPath } from 'node:url';

const CLASSES = 200;

const IMPORTS =
  "import { Obj, bases, defclass } from 'metaobject'; import { Struct } from 'metaobject/kit';";

const nameAt = (index) => `Shape${index}`;

/** The classes inherit in chains of four. */
const baseAt = (index) => (index % 4 ? nameAt(index - 1) : undefined);

const bodyAt = (index) => `unit${index} = 'cm';
  scaled${index}(by: number) { return by * this.unit${index}.length; }`;

const optionsAt = (index) => `{ ${baseAt(index) ? '' : 'metaclass: Struct,'} slots: {
  radius${index}: { default: 1, check: (radius) => radius > 0 },
  label${index}: { default: '' },
  area${index}: { lazy: (self) => self.radius${index} ** 2 },
} }`;

/** The same class in each form: a field, a method, and three slots or the members that do their job. */
const SOURCES = {
  native: (
    index,
  ) => `export class ${nameAt(index)} ${baseAt(index) ? `extends ${baseAt(index)}` : ''} {
    radius${index} = 1;
    label${index} = '';
    get area${index}() { return this.radius${index} ** 2; }
    ${bodyAt(index)}
  }`,
  declared: (index) =>
    `export class ${nameAt(index)} extends bases(${[baseAt(index) ?? [], optionsAt(index)].flat()}) { ${bodyAt(index)} }`,
  defclass: (index) =>
    `export const ${nameAt(index)} = defclass('${nameAt(index)}', class extends ${baseAt(index) ?? 'Obj'} { ${bodyAt(index)} }, ${optionsAt(index)});`,
};

/** Parses a module, and gives the function that checks it and gives its declarations. */
async function compiling(form) {
  const { default: ts } = await import('typescript');
  // The file exists only in memory, at a place from which the package can be found by name.
  const file = fileURLToPath(new URL('classes.ts', import.meta.url));
  const classes = Array.from({ length: CLASSES }, (_, index) => SOURCES[form](index));
  const text = [IMPORTS, ...classes].join('\n');
  const options = {
    strict: true,
    declaration: true,
    emitDeclarationOnly: true,
    skipLibCheck: true,
    types: [],
    lib: ['lib.es2022.d.ts'],
    module: ts.ModuleKind.NodeNext,
  };
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (name === file ? text : ts.sys.readFile(name));
  const program = ts.createProgram([file], options, host);
  program.getTypeChecker();
  return () => {
    let declarations = '';
    const errors = program.getSemanticDiagnostics(program.getSourceFile(file));
    const { diagnostics } = program.emit(undefined, (_, emitted) => (declarations += emitted));
    return errors.length || diagnostics.length ? '' : declarations;
  };
}

const typesCase = (id, title, unit, target) => ({
  id: `types-${id}`,
  title,
  unit,
  once: true,
  needsClone: true,
  against: ['native'],
  subject: 'declared',
  target,
  contenders: Object.fromEntries(
    Object.keys(SOURCES).map((form) => [
      form,
      async () =>
        Object.assign(await compiling(form), {
          operations: CLASSES,
          accepts: (text) => text.includes(`Shape${CLASSES - 1}`),
        }),
    ]),
  ),
});

export default [
  typesCase('size', 'declarations of 200 Structs, for each', 'chars', 5),
  typesCase('time', 'checking and emitting 200 Structs, for each', 'ns', 10),
];
