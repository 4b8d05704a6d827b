import { JSDOM } from 'jsdom';
import { act, createElement, useSyncExternalStore } from 'react';
import { snapshot, wrap } from 'metaobject';
import { Observed, subscribe } from 'metaobject/kit';
import { equal, is, tests } from '../helpers.js';

/** The recipe of docs/recipes.md. */
function storeOf(state) {
  let current;
  subscribe(state, () => (current = undefined), { batch: true });
  return {
    subscribe: (onChange) => subscribe(state, onChange, { batch: true }),
    read: () => (current ??= snapshot(state)),
  };
}

tests('React', {
  async 'useSyncExternalStore renders once for each operation on an observed state'() {
    const { window } = new JSDOM();
    const globals = { window, document: window.document, IS_REACT_ACT_ENVIRONMENT: true };
    Object.assign(globalThis, globals);
    globalThis.navigator ??= window.navigator;
    try {
      const { createRoot } = await import('react-dom/client');
      const state = wrap({ todos: ['a'] }, { metaclass: Observed, deep: true });
      const store = storeOf(state);
      const rendered = [];
      function Todos() {
        const { todos } = useSyncExternalStore(store.subscribe, store.read);
        rendered.push(todos.join(''));
        return todos.join('');
      }
      const root = createRoot(window.document.body);
      await act(() => root.render(createElement(Todos)));
      await act(() => state.todos.push('b', 'c'));
      await act(() => void state.todos.reverse());
      is(window.document.body.textContent, 'cba');
      await act(() => root.unmount());
      state.todos.pop();
      equal(rendered, ['a', 'abc', 'cba']);
    } finally {
      for (const name of Object.keys(globals)) delete globalThis[name];
    }
  },
});
