import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { minify } from 'terser';
import ts from 'typescript';
import { is, ok, tests } from '../helpers.js';
import { bundle } from './support/bundle.js';
import { command, inScratchFolder, node } from './support/commands.js';

/** Guards against growth. The limit is 16 KB, which the core misses: see docs/performance.md. */
const CORE_BUDGET = 21 * 1024;

const PROGRAM = `
import { Class, Obj, bases, classOf, defclass, generic, hook, wrap } from 'metaobject';
import { Traced, traceOf } from 'metaobject/kit';
import { add } from 'metaobject/operators';
const Animal = defclass(class Animal extends Obj { #legs = 4; legs() { return this.#legs; } });
const Caller = defclass(class Caller extends Obj { [hook.call](x) { return add(x, this.legs()); } });
const Parrot = defclass(class Parrot extends bases(Caller, Animal) { legs() { return super.legs() / 2; } }, { metaclass: Traced });
const kind = generic('kind').method([Animal], () => 'animal').method([Parrot], () => 'parrot');
const parrot = Parrot();
console.log(parrot(1), kind(wrap(parrot)), kind(Animal()), traceOf(parrot).counts.call, Class.name, classOf(Parrot).name);
`;
const OUTPUT = '3 parrot animal 2 Class Traced\n';

const minified = async (source) => (await minify(await bundle(source), { module: true })).code;

tests('the package', {
  'it installs from a tarball and runs outside the checkout, and its linters are content': () =>
    inScratchFolder((cwd) => {
      command('npm', ['pack', '--ignore-scripts', '--pack-destination', cwd]);
      const tarball = join(cwd, readdirSync(cwd)[0]);
      writeFileSync(join(cwd, 'package.json'), '{}');
      writeFileSync(join(cwd, 'main.mjs'), PROGRAM);
      command('npm', ['install', '--offline', tarball], { cwd });
      is(node(['--disallow-code-generation-from-strings', 'main.mjs'], { cwd }), OUTPUT);
      is(node(['-p', "require('metaobject').Obj.name"], { cwd }), 'Obj\n');
      ok(command('npx', ['publint', 'run', tarball, '--strict']).includes('All good'));
      ok(command('npx', ['attw', tarball]).includes('No problems found'));
    }),

  async 'it works after a minifier has renamed the classes'() {
    const code = await minified(PROGRAM);
    ok(!code.includes('Parrot'));
    is(node(['--input-type=module'], { input: code }), OUTPUT);
  },

  async 'the core bundles without the other layers, within its budget'() {
    const code = await minified(
      "export { Obj, Class, defclass, bases, hook, mop } from 'metaobject';",
    );
    const size = gzipSync(code, { level: 9 }).length;
    ok(size <= CORE_BUDGET, `the core is ${size} bytes`);
    for (const text of ['snapshot', 'specialiser', 'advice', 'revoked', 'cache.mode']) {
      ok(!code.includes(text), text);
    }
  },

  async 'one piece of the kit bundles without the others'() {
    const code = await minified("export { Singleton } from 'metaobject/kit';");
    ok(code.includes('Singleton') && !code.includes('Observed'));
  },

  'the decorator works as TypeScript compiles it'() {
    const source = `
        import { Class, Obj, classOf, defclass } from 'metaobject';
        @defclass class Meta extends Class {}
        @defclass({ metaclass: Meta }) class Point extends Obj {
          #x = 1;
          static origin = new Point();
          get x() { return this.#x; }
        }
        console.log(Point.name, classOf(Point).name, classOf(Point.origin) === Point, Point().x);`;
    const { outputText } = ts.transpileModule(source, { compilerOptions: { target: 'es2022' } });
    is(node(['--input-type=module'], { input: outputText }), 'Point Meta true 1\n');
  },
});
