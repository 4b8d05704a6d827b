import { JSDOM } from 'jsdom';
import { act, createElement, memo, useCallback, useSyncExternalStore } from 'react';
import { wrap } from 'metaobject';
import { Observed, latest, subscribe } from 'metaobject/kit';
import { equal, is, tests } from '../helpers.js';

/** The recipe of docs/observing.md. */
function useLatest(state) {
  const listen = useCallback((onChange) => subscribe(state, onChange, { batch: true }), [state]);
  const read = () => latest(state);
  return useSyncExternalStore(listen, read, read);
}

class Todo {
  done = false;
  constructor(id) {
    this.id = id;
  }
  toggle() {
    this.done = !this.done;
  }
}

async function inDocument(action) {
  const { window } = new JSDOM();
  const globals = { window, document: window.document, IS_REACT_ACT_ENVIRONMENT: true };
  Object.assign(globalThis, globals);
  globalThis.navigator ??= window.navigator;
  try {
    const { createRoot } = await import('react-dom/client');
    await action(createRoot(window.document.body), window.document.body);
  } finally {
    for (const name of Object.keys(globals)) delete globalThis[name];
  }
}

tests('React', {
  'one edit renders one row of a hundred, and one operation renders once': () =>
    inDocument(async (root, body) => {
      const todos = Array.from({ length: 100 }, (_, id) => new Todo(id));
      const state = wrap({ todos }, { metaclass: Observed, deep: true });
      const rendered = [];
      const Row = memo(({ todo }) => (rendered.push(todo.id), todo.done ? `${todo.id}!` : ''));
      function List() {
        rendered.push('list');
        return useLatest(state).todos.map((todo) => createElement(Row, { key: todo.id, todo }));
      }
      const rendersOf = async (action) => (await act(() => void action()), rendered.splice(0));
      is((await rendersOf(() => root.render(createElement(List)))).length, 101);
      equal(await rendersOf(() => state.todos[7].toggle()), ['list', 7]);
      equal(await rendersOf(() => state.todos.push(new Todo(100), new Todo(101))), [
        'list',
        100,
        101,
      ]);
      equal(await rendersOf(() => state.todos.reverse()), ['list']);
      is(body.textContent, '7!');
      await act(() => root.unmount());
      equal(await rendersOf(() => state.todos.pop()), []);
    }),
});
