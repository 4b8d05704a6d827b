import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import vm from 'node:vm';
import { Class, Direct, Obj, bases, defclass, specialize } from 'metaobject';
import { equal, ok, refuses, tests, thrownBy } from '../helpers.js';

/** Loads the package afresh, as a second installed copy would be. `compile` gives source text its realm. */
function loadCopy(compile = vm.runInThisContext) {
  const modules = new Map();
  function load(name, from) {
    const file = createRequire(from).resolve(name);
    if (!modules.has(file)) {
      modules.set(file, {});
      const body = compile(`(exports, require) => {${readFileSync(file, 'utf8')}\n}`);
      body(modules.get(file), (next) => load(next, file));
    }
    return modules.get(file);
  }
  return { ...load('metaobject', import.meta.url), ...load('metaobject/kit', import.meta.url) };
}

function compilerFor(globals) {
  const context = vm.createContext({ queueMicrotask, ...globals });
  return (source) => vm.runInContext(source, context);
}

function copies({ Observed, latest, snapshot, wrap }) {
  const values = [new Date(5), /a/g, new ArrayBuffer(2), new Uint8Array([1])];
  const state = wrap(values, { metaclass: Observed, deep: true });
  return [snapshot(state), latest(state)].every((copy) =>
    values.every(
      (value, at) =>
        copy[at] !== value && copy[at] instanceof value.constructor && `${copy[at]}` === `${value}`,
    ),
  );
}

tests('a realm of its own, as a test runner gives', {
  'copies are of that realm, with the structuredClone of another or with none'() {
    for (const compile of [{ structuredClone }, {}].map(compilerFor)) {
      ok(compile(`(${copies})`)(loadCopy(compile)));
    }
  },

  'an engine that shows no source text is named as the cause'() {
    const compile = compilerFor({});
    compile("Function.prototype.toString = () => 'function () { [bytecode] }'");
    ok(/shows no source text/.test(thrownBy(() => loadCopy(compile)).message));
  },
});

tests('a key from a second copy of the package', {
  'is refused in words, wherever it is put'() {
    const { hook, mop } = loadCopy();
    const Point = defclass('Point', class extends Obj {});
    const point = Point();
    for (const use of [
      () =>
        defclass(
          class extends Obj {
            [hook.missing]() {}
          },
        ),
      () =>
        defclass(
          class extends Obj {
            static [hook.call]() {}
          },
        ),
      () =>
        new (class extends Obj {
          [hook.created]() {}
        })(),
      () =>
        new (class extends bases({ metaclass: Direct }) {
          [hook.created]() {}
        })(),
      () =>
        new (class extends bases({
          metaclass: class extends Class {
            [mop.read]() {}
          },
        }) {})(),
      () => (Point.prototype[hook.missing] = () => {}),
      () => (point[hook.missing] = () => {}),
      () => specialize(point, { [hook.missing]() {} }),
    ]) {
      refuses(use, /second copy of metaobject/);
    }
    equal(Reflect.ownKeys(point), []);
  },
});
