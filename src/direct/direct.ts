import { Class, defclass } from '../class-api/classes.js';
import type { RootMetaclass } from '../class-api/inference.js';
import { nonProxies, classes, representers } from '../internals/base/registry.js';
import { directStateOf } from './instances.js';
import { represent } from './representation.js';

function defineDirect(): RootMetaclass {
  const direct = defclass('Direct', class extends Class {});
  representers.set(classes.get(direct)!, (info, undo, asDeclared) => {
    nonProxies.stateOf = directStateOf;
    represent(info, undo, asDeclared);
  });
  return direct;
}

/** The instances of its classes are ordinary objects, as fast as native ones. It allows no step that sees each access. */
export const Direct: RootMetaclass = /* @__PURE__ */ defineDirect();
