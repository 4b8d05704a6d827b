import { fileURLToPath } from 'node:url';

const CLASSES = 200;

/** The same class in both forms: a field, a method, and three slots or the members that do their job. */
const SOURCES = {
  native: (name) => `export class ${name} {
    unit = 'cm';
    radius = 1;
    label = '${name}';
    get area() { return this.radius ** 2; }
    scaled(by: number) { return by * this.unit.length; }
  }`,
  metaobject: (name) => `export const ${name} = defclass('${name}', class extends Obj {
    unit = 'cm';
    scaled(by: number) { return by * this.unit.length; }
  }, { slots: {
    radius: { default: 1, check: (radius) => radius > 0 },
    label: { default: '${name}' },
    area: { lazy: (self) => self.radius ** 2 },
  } });`,
};

/** Parses a module, and gives the function that checks it and gives its declarations. */
async function compiling(form) {
  const { default: ts } = await import('typescript');
  // The file exists only in memory, at a place from which the package can be found by name.
  const file = fileURLToPath(new URL('classes.ts', import.meta.url));
  const classes = Array.from({ length: CLASSES }, (_, index) => SOURCES[form](`Shape${index}`));
  const text = ["import { Obj, defclass } from 'metaobject';", ...classes].join('\n');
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

const typesCase = (id, title, unit) => ({
  id: `types-${id}`,
  title,
  unit,
  once: true,
  needsClone: true,
  against: ['native'],
  target: 10,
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
  typesCase('size', 'declarations of 200 classes with slots, for each', 'chars'),
  typesCase('time', 'checking and emitting 200 classes with slots, for each', 'ns'),
];
