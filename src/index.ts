export { adviceOf, advise } from './advice/advise.js';
export { advised } from './advice/advised.js';
export type { Advice, AdviceHandle, Next } from './advice/chain.js';
export { follow, type Followers } from './advice/thenables.js';
export { cache, type Cache, type CacheCounts, type CacheMode } from './class-api/cache.js';
export { bases, Class, defclass, define, Obj } from './class-api/classes.js';
export type {
  Bases,
  Callable,
  DeclaredBase,
  DefinedClass,
  HasMetaclass,
  HasValues,
  MakesClasses,
  RootClass,
  RootMetaclass,
  TakesOptions,
  TakesValues,
} from './class-api/inference.js';
export {
  basesOf,
  classOf,
  methodsOf,
  precedenceOf,
  slotsOf,
  subclassesOf,
  type ClassOf,
} from './class-api/reflection.js';
export { Direct } from './direct/direct.js';
export { explain, type Explanation, type Source } from './explain/explain.js';
export { GenericFunction } from './generic/generic-function.js';
export { generic } from './generic/generic.js';
export { Any, eql, where } from './generic/specializers.js';
export type {
  AnySpecializer,
  Combination,
  Eql,
  Generic,
  GenericMethod,
  GenericOperations,
  GenericOptions,
  NextMethod,
  Qualifier,
  Specializer,
  Where,
} from './generic/types.js';
export { fail as refuse } from './internals/base/errors.js';
export type {
  AnyClass,
  ClassMark,
  ClassMembers,
  ClassOptions,
  Hooks,
  Key,
  Method,
  ObjMembers,
  Protocol,
} from './internals/base/protocol-types.js';
export type { SlotOptions } from './internals/base/slot-options.js';
export { hook, mop } from './internals/base/symbols.js';
export { redefine } from './redefinition/redefine.js';
export { changeClass, specialize } from './redefinition/specialize.js';
export { opaque, unwrap } from './wrap/originals.js';
export { snapshot, type Snapshot } from './wrap/snapshot.js';
export { contextOf, pathOf, wrap, wrapLazy, type WrapOptions } from './wrap/wrap.js';
