/*
 * What the kit needs of the core, and the public API does not offer. The two are bundled apart, so
 * these are registered symbols. Programs must not use them.
 */

/** Marks a `hook.construct` that does nothing after its `super`, and so can run at the `super(…)` of a declared class. */
export const ACTS_AT_START: unique symbol = /* @__PURE__ */ Symbol.for('metaobject.actsAtStart');

/** An option of `defclass`: a metaclass to combine with the one that the class is given. */
export const ADDED_METACLASS: unique symbol = /* @__PURE__ */ Symbol.for(
  'metaobject.addedMetaclass',
);

/** A method of `cache`. Gives a value that changes when an object's class is redefined, or with no object when any class is. */
export const GENERATION_OF: unique symbol = /* @__PURE__ */ Symbol.for('metaobject.generationOf');

/** An option of an effective slot: a function that tells whether the slot has to have a value, and so cannot be deleted. */
export const NEEDS_VALUE: unique symbol = /* @__PURE__ */ Symbol.for('metaobject.needsValue');

/** A method of `cache`. Gives what there is to know of a wrapper, with no use of it, or nothing for any other value. */
export const WRAPPER_OF: unique symbol = /* @__PURE__ */ Symbol.for('metaobject.wrapperOf');

/** A method of a metaclass, which is given the options of `wrap` and refuses those that it cannot work with. */
export const CHECK_WRAP_OPTIONS: unique symbol = /* @__PURE__ */ Symbol.for(
  'metaobject.checkWrapOptions',
);
