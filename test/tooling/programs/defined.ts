import 'reflect-metadata';
import { Class, Direct, Obj, bases, defclass, define, mop } from 'metaobject';
import { report } from './report.js';

Symbol.metadata ??= Symbol.for('Symbol.metadata');

/** Notes a member in the metadata of its class, in either flavour. */
function noted(target, context) {
  const isLegacy = typeof context === 'string';
  if (isLegacy && !Object.hasOwn(target.constructor, Symbol.metadata)) {
    Object.defineProperty(target.constructor, Symbol.metadata, { value: {} });
  }
  const metadata = isLegacy ? target.constructor[Symbol.metadata] : context.metadata;
  metadata.noted = [...(metadata.noted ?? []), isLegacy ? context : context.name].sort();
}

function run(Meta) {
  const seen = new Map();
  class Model extends Meta {
    constructor(name, list, members, options) {
      const before = members[Symbol.metadata]?.noted;
      super(name, list, members, options);
      seen.set(this, { before });
    }
    [mop.build](options) {
      super[mop.build](options);
      Object.assign(seen.get(this), {
        noted: this[Symbol.metadata]?.noted,
        last: this.last,
        type: Reflect.getMetadata('design:type', this.prototype, 'title')?.name,
      });
    }
  }
  const Base = defclass('Base', class extends Obj {}, { metaclass: Model });

  @define
  class Post extends Base {
    @noted title: string = 'tea';
    @noted show() {}
    static last = 1;
  }

  @define
  class Note extends bases({ metaclass: Model }) {
    static last = 2;
  }

  const isMember = Symbol.metadata in Post.prototype;
  return [seen.get(Post), seen.get(Note), isMember, new Post().title, seen.size];
}

report({ proxies: () => run(Class), direct: () => run(Direct) });
