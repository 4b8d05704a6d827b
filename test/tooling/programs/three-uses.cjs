// A user's test file, for Jest and Vitest.
/* global expect, test */
const { execFileSync } = require('node:child_process');
const { Class, bases, mop, refuse, snapshot, wrap, contextOf } = require('metaobject');
const { Observed, Struct, latest } = require('metaobject/kit');

test('a guard covers what a callback is given', async () => {
  class Guarded extends Class {
    [mop.callMethod](object, key, method, args) {
      if (key === 'drop' && !contextOf(object).isAdmin) refuse('drop is for admins');
      return super[mop.callMethod](object, key, method, args);
    }
  }
  const session = { drop() {}, rows: () => [{ at: new Date(5) }] };
  const db = wrap(
    { transaction: async (work) => work(session) },
    { metaclass: Guarded, membrane: true, context: { isAdmin: false } },
  );
  await expect(db.transaction((inner) => inner.drop())).rejects.toThrow('drop is for admins');
  const rows = snapshot(await db.transaction((inner) => inner.rows()));
  expect(rows).toStrictEqual([{ at: new Date(5) }]);
  expect(rows[0].at).toBeInstanceOf(Date);
});

test('a metaclass of our own works beside those of the kit', () => {
  const writes = [];
  class Audited extends bases(Struct, Observed) {
    [mop.write](object, key, value) {
      writes.push(key);
      return super[mop.write](object, key, value);
    }
  }
  class Task extends bases({
    metaclass: Audited,
    deep: true,
    slots: { due: { required: true } },
  }) {}
  const task = new Task({ due: new Date(0) });
  const before = latest(task);
  task.due.setTime(1);
  expect(before.due.getTime()).toBe(0);
  expect(latest(task).due).toBeInstanceOf(Date);
  task.due = new Date(2);
  expect(task).toEqual({ due: new Date(2) });
  expect(writes).toContain('due');
  expect(() => new Task({})).toThrow(TypeError);
});

test('the bench command runs', () => {
  const args = ['node_modules/.bin/metaobject', 'bench', 'mine.mjs', '--check'];
  expect(execFileSync(process.execPath, args, { encoding: 'utf8' })).toMatch(/each side ran/);
}, 60_000);
