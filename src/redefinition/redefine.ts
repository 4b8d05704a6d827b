import { asOurClass } from '../class-api/class-of.js';
import { bases as listOfBases } from '../class-api/classes.js';
import type { Adding, DefinedClass, InstanceOf, RootMetaclass } from '../class-api/inference.js';
import { publicClassOf } from '../class-api/reflection.js';
import type { SlotDeclarations, SlotValues } from '../class-api/slot-inference.js';
import { fail } from '../internals/base/errors.js';
import { Kind, metaOf, selfOf, type ClassInfo } from '../internals/base/model.js';
import { checkIsOptions, Claims } from '../internals/base/option-claims.js';
import type {
  AnyConstructor,
  ClassMembers,
  ClassOptions,
} from '../internals/base/protocol-types.js';
import { classes } from '../internals/base/registry.js';
import { Step } from '../internals/base/symbols.js';
import { attempt } from '../internals/base/transaction.js';
import { redefinitions, writtenBodyOf } from '../internals/base/written-body.js';
import { blankNative } from '../internals/classes/class-object.js';
import { roots } from '../internals/classes/hierarchy.js';
import { reclassify } from '../internals/classes/migration.js';
import { chooseMetaclass } from '../internals/classes/resolution.js';
import { build } from '../internals/definition/building.js';
import { checkKeepsValues, giveBack } from '../internals/definition/declared.js';
import { CLASS_OPTIONS } from '../internals/definition/definition.js';
import { isLiteral } from '../internals/definition/literal-members.js';
import { offerMembers } from '../internals/definition/native-in-transit.js';
import { checkNative } from '../internals/definition/native.js';
import { readHeader } from '../internals/definition/written-header.js';
import { touch } from '../internals/steps/asking.js';
import { isExtensible, setPrototypeOf, type Table } from '../support/language.js';
import { show } from '../support/naming.js';
import { replaceBody } from './replacement.js';

/** Leaves a class to the first signature of `redefine`, whose errors say more. */
interface NoFunction {
  [Symbol.hasInstance]?: never;
}

function requireRedefinable(type: unknown): ClassInfo {
  const info = asOurClass(type);
  if (info?.kind !== Kind.defined || info === roots.obj || info === roots.meta) {
    fail(
      `${show(type)} cannot be redefined. Pass a class of your own that defclass or a metaclass made.`,
    );
  }
  if (!isExtensible(info.statics) || !isExtensible(info.members)) {
    fail(
      `${info.name} is frozen or sealed, so it cannot be redefined. Define a new class instead.`,
    );
  }
  return info;
}

/** Stands where a class that extends the same bases would, for members that are given as an object. */
function nativeForMembers(info: ClassInfo): AnyConstructor {
  const { before, after } = writtenBodyOf(info).added;
  const kept = info.bases.filter((base) => !before.includes(base) && !after.includes(base));
  const native = blankNative(writtenBodyOf(info));
  setPrototypeOf(native, listOfBases(...kept.map(publicClassOf<AnyConstructor>)));
  return native;
}

/**
 * Gives a class new bases, members and slots under the same identity. Subclasses follow at once,
 * and each instance migrates when it is next touched. Returns the class, typed as it now is.
 */
export function redefine<
  Body extends AnyConstructor,
  Meta extends AnyConstructor<ClassMembers> = RootMetaclass,
  Defaults = object,
  Computed = object,
  Checked = object,
  Fixed = object,
>(
  type: AnyConstructor | ClassMembers,
  native: Body,
  options?: {
    name?: string;
    metaclass?: Meta;
    slots?: SlotDeclarations<InstanceType<Body>, Defaults, Computed, Checked, Fixed>;
    /** The metaclass's own options, which are checked when the class is redefined. */
    [option: string]: unknown;
  },
): DefinedClass<Body, Meta, SlotValues<Defaults, Computed, Checked, Fixed, InstanceType<Body>>>;
/** With an object of members, as a call of a metaclass takes. The bases stay. */
export function redefine<
  Type extends AnyConstructor | ClassMembers,
  Members extends object,
  Defaults = object,
  Computed = object,
  Checked = object,
  Fixed = object,
>(
  type: Type,
  members: Members & NoFunction & ThisType<Members & InstanceOf<Type> & Defaults>,
  options?: Omit<ClassOptions, 'slots'> & {
    slots?: SlotDeclarations<InstanceOf<Type>, Defaults, Computed, Checked, Fixed>;
    [option: string]: unknown;
  },
): Type & Adding<Members & SlotValues<Defaults, Computed, Checked, Fixed, InstanceOf<Type>>>;
export function redefine(type: unknown, body: unknown, given: object = {}): unknown {
  const info = requireRedefinable(type);
  const literal = isLiteral(body) ? body : undefined;
  const native = literal ? nativeForMembers(info) : body;
  checkNative(native, `redefine(${info.name})`);
  // The metaclass's constructor may be all that reads these, and it does not run again.
  const known = [...new Set([...CLASS_OPTIONS, ...writtenBodyOf(info).optionKeys])];
  checkIsOptions(given, known, `redefine(${info.name})`);
  const { bases: resolved, options } = readHeader(info.name, native, given as Table);
  const claims = new Claims(options, known, `redefine(${info.name})`);
  const { name = typeof info.native.name === 'string' ? info.native.name : info.name } = options;
  const bases = resolved.map((base) => base.publicClass);
  touch(info.state);
  const asDeclared = classes.get(native);
  if (asDeclared) checkKeepsValues(asDeclared, metaOf(info), options, info.name);
  attempt((undo) => {
    if (asDeclared) giveBack(asDeclared, undo);
    const members = offerMembers(literal ?? native.prototype, !literal);
    const carryOut = (...parts: unknown[]): void => {
      if (info.native === native) {
        fail(`mop.redefine redefined ${info.name} twice. Call super once.`);
      }
      claims.receive(parts[3]);
      const passed = claims.watched.get(parts[3]) ?? Object(parts[3]);
      replaceBody(info, native, { literal, offered: members }, parts, undo, () =>
        build(info, undo, { ...options, ...passed }, claims),
      );
    };
    // A metaclass that comes with a new base has its say in the redefinition too.
    const isCyclic = resolved.some((base) => base.order.includes(info));
    if (options.metaclass === undefined && !isCyclic) {
      reclassify(info.state, chooseMetaclass([metaOf(info).named], resolved), undo);
    }
    const step = info.layout.method(Step.redefine);
    const answer = redefinitions.during(info, carryOut, () =>
      step.call(selfOf(info), name, bases, members, claims.watch({ ...options })),
    );
    if (answer === false) {
      fail(`${metaOf(info).name} refuses to redefine ${info.name}. Define a new class instead.`);
    }
    claims.settle();
  });
  return info.publicClass;
}
