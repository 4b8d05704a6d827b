import { copyFileSync, readFileSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { minify } from 'terser';
import ts from 'typescript';
import { match } from 'uvu/assert';
import { is, ok, tests } from '../helpers.js';
import { bundle } from '../tooling/support/bundle.js';
import { command, inScratchFolder, node } from '../tooling/support/commands.js';

/** Guards against growth that nobody meant. docs/performance.md has the figure. */
const CORE_BUDGET = 33 * 1024;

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

const MINE = `
import { Class, Obj, defclass, mop } from 'metaobject';
export default defclass('Mine', class extends Class { [mop.read](object, key) { return super[mop.read](object, key); } });
export const workloads = {
  'ring a bell'() {
    const bell = defclass('Bell', class extends Obj { ring() { return 1; } })();
    return () => bell.ring();
  },
};`;

/** Runs an action in a new project that has installed the packed library, and nothing else. */
const inProject = (action) =>
  inScratchFolder((cwd) => {
    command('npm', ['pack', '--ignore-scripts', '--pack-destination', cwd]);
    const tarball = join(cwd, readdirSync(cwd)[0]);
    writeFileSync(join(cwd, 'package.json'), '{}');
    command('npm', ['install', '--offline', tarball], { cwd });
    action(cwd, tarball);
  });

tests('the package', {
  'its bench command measures a metaclass and workloads, and names what is wrong': () =>
    inProject((cwd) => {
      const cli = (args, status) =>
        command('npx', ['--no', '--', 'metaobject', ...args], { cwd, status });
      writeFileSync(join(cwd, 'mine.mjs'), MINE);
      writeFileSync(join(cwd, 'wrong.mjs'), 'export default 5;');
      match(cli(['bench', 'mine.mjs'], 1), /npm install --save-dev benny/);
      symlinkSync(resolve('node_modules/benny'), join(cwd, 'node_modules/benny'));
      match(cli(['bench', 'absent.mjs'], 1), /There is no file .*absent\.mjs/);
      match(cli(['bench', 'wrong.mjs'], 1), /is not a metaclass/);
      match(cli(['bench', '--quik'], 1), /--quik[^]*Usage/);
      match(cli([], 1), /Give a command/);
      const output = cli(['bench', 'mine.mjs', '--quick', '--rounds', '2', '--out', 'mine']);
      match(output, /1\/9 read[^]*property of a wrapper[^]*yours .* ns/);
      match(output, /ring a bell.*\n +cache on .*monomorphic 1,[^]*cache off .*misses [1-9]/);
      match(readFileSync(join(cwd, 'mine/report.html'), 'utf8'), /<h2>ring a bell/);
      match(
        cli(['bench', '--quick', '--rounds', '1']),
        /Direct: read[^]*Wrote .* in .*bench-results/,
      );
    }),

  'it installs from a tarball and runs outside the checkout, and its linters are content': () =>
    inProject((cwd, tarball) => {
      writeFileSync(join(cwd, 'main.mjs'), PROGRAM);
      is(node(['--disallow-code-generation-from-strings', 'main.mjs'], { cwd }), OUTPUT);
      is(node(['-p', "require('metaobject').Obj.name"], { cwd }), 'Obj\n');
      ok(command('npx', ['publint', 'run', tarball, '--strict']).includes('All good'));
      ok(command('npx', ['attw', tarball]).includes('No problems found'));
    }),

  'the three uses work under Jest and Vitest, with and without jsdom': () =>
    inProject((cwd) => {
      copyFileSync('test/tooling/programs/three-uses.cjs', join(cwd, 'uses.test.js'));
      writeFileSync(join(cwd, 'mine.mjs'), MINE);
      for (const name of ['benny', 'jsdom', 'jest-environment-jsdom']) {
        symlinkSync(resolve('node_modules', name), join(cwd, 'node_modules', name));
      }
      const run = (name, ...args) => node([resolve('node_modules/.bin', name), ...args], { cwd });
      for (const environment of ['node', 'jsdom']) {
        match(run('jest', '--no-watchman', `--env=${environment}`), /3 passed/);
        match(run('vitest', 'run', '--globals', `--environment=${environment}`), /3 passed/);
      }
    }),

  async 'a function that needs no class bundles without the core'() {
    for (const [name, most] of Object.entries({ advised: 8, snapshot: 5, unwrap: 2 })) {
      const { length } = gzipSync(await minified(`export { ${name} } from 'metaobject';`));
      ok(length <= most * 1024, `${name} is ${length} bytes`);
    }
  },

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
    for (const text of [
      'snapshot',
      'specialiser',
      'needs a Proxy',
      'advice',
      'revoked',
      'cache.mode',
    ]) {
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
