import {
  Class,
  Direct,
  Obj,
  adviceOf,
  advise,
  bases,
  changeClass,
  classOf,
  defclass,
  methodsOf,
  mop,
  redefine,
} from 'metaobject';
import { equal, is, ok, refuses, tests } from '../helpers.js';

/** A metaclass that runs `build` on each of its classes. */
const building = (build, name = 'Model') =>
  Class(name, [Class], {
    [mop.build](options) {
      super[mop.build](options);
      build(this);
    },
  });

const exporting = () => building((type) => (type.prototype.csv = () => 'a,b'), 'Exporting');

const wrapping = () =>
  building((type) => {
    const save = methodsOf(type).get('save');
    if (save) type.prototype.save = () => `logged ${save()}`;
  });

tests('a class that is built again', {
  'a patch over what the build made stays, unless the body has that member'() {
    const Base = wrapping()('Base');
    const User = classOf(Base)('User', [Base], { save: () => 'written' });
    User.prototype.save = () => 'patched';
    redefine(Base, {});
    is(User().save(), 'patched');
    redefine(User, { save: () => 'rewritten' });
    is(User().save(), 'logged rewritten');
  },

  'a static that is data is set afresh, and a patched static method stays'() {
    const User = building((type) => Object.assign(type, { cached: null, find: () => 'built' }))(
      'User',
    );
    Object.assign(User, { cached: ['old'], find: () => 'patched' });
    redefine(User, {});
    equal([User.cached, User.find()], [null, 'patched']);
  },

  "advice that has replaced the build's by its name goes on doing so"() {
    const guard = (answer) => ({ name: 'guard', around: () => answer });
    const User = building((type) => advise(type.prototype, 'remove', guard('built')))('User', [], {
      remove() {},
    });
    const handle = advise(User.prototype, 'remove', guard('mine'));
    redefine(User, { remove() {} });
    equal([User().remove(), adviceOf(User.prototype)], ['mine', [handle]]);
  },

  'advice waits for its method to come back'() {
    for (const metaclass of [Class, Direct]) {
      const body = () =>
        class extends Obj {
          static make() {
            return 1;
          }
          run() {
            return 1;
          }
        };
      const Job = defclass('Job', body(), { metaclass });
      advise(Job.prototype, 'run', { around: (next) => next() + 1 });
      advise(Job, 'make', { around: (next) => next() + 1 });
      redefine(Job, class extends Obj {}, { metaclass });
      equal(['run' in Job(), 'make' in Job], [false, false]);
      redefine(Job, body(), { metaclass });
      equal([Job().run(), Job.make()], [2, 2]);
    }
  },
});

tests('a class whose metaclass changes', {
  'changeClass has the new metaclass build it, and takes off what the last one built'() {
    const Plain = Class('Plain', [Class]);
    class Declared extends bases({ metaclass: Plain }) {}
    for (const Report of [Plain('Report'), Declared]) {
      const report = new Report();
      changeClass(Report, exporting());
      is(report.csv(), 'a,b');
      changeClass(Report, Plain);
      ok(!('csv' in report));
    }
  },

  'a build that refuses leaves it under its old metaclass'() {
    const Exporting = exporting();
    const Report = Exporting('Report');
    refuses(
      () =>
        changeClass(
          Report,
          building(() => {
            throw new TypeError('no table');
          }),
        ),
      /no table/,
    );
    equal([classOf(Report) === Exporting, Report().csv()], [true, 'a,b']);
  },

  'a feature can be switched on and off through the bases of the metaclass'() {
    const Model = defclass('Model', class extends Class {});
    const Report = Model('Report');
    const report = Report();
    redefine(Model, class extends exporting() {});
    is(report.csv(), 'a,b');
    redefine(Model, class extends Class {});
    ok(!('csv' in report));
  },

  "the new build sees the metaclass's new slots, and one that fails undoes the redefinition"() {
    const Model = defclass('Model', class extends Class {});
    const [Report, Chart] = [Model('Report'), Model('Chart')];
    const redefineWith = (refused) =>
      redefine(
        Model,
        {
          [mop.build]() {
            if (this.name === refused) throw new TypeError('no format');
            this.prototype.format = this.format;
          },
        },
        { slots: { format: { default: 'csv' } } },
      );
    refuses(() => redefineWith('Chart'), /no format/);
    equal([Report().format, Report.format], [undefined, undefined]);
    redefineWith();
    equal([Report().format, Chart().format], ['csv', 'csv']);
  },

  'a redefinition of the metaclass that leaves its builds alone runs none'() {
    let builds = 0;
    const Model = Class('Model', [building(() => builds++)]);
    Model('Report');
    redefine(Model, { describe() {} });
    is(builds, 1);
  },
});

tests('a base with many subclasses', {
  'each patch reaches those that have used its key, have a slot of that name, or are Direct'() {
    const Node = Class('Node');
    const kinds = Array.from({ length: 50 }, (_, index) => Class(`Kind${index}`, [Node]));
    const leaf = Class('Leaf', [kinds[7]])();
    Class('Sized', [Node, Class('Box', [], {}, { slots: { size: { check: Number.isInteger } } })]);
    is(leaf.asked, undefined);
    Object.assign(Node.prototype, { asked: 1, fresh: 2 });
    equal([leaf.asked, leaf.fresh], [1, 2]);
    delete Node.prototype.fresh;
    is(leaf.fresh, undefined);
    refuses(() => (Node.prototype.size = 'large'), /Sized\.size refuses/);
    const direct = Direct('Fast', [Class('Other'), Node])();
    Node.prototype.late = 3;
    is(direct.late, 3);
  },
});
