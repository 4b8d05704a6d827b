import type { SlotDeclarations, SlotValues } from '../../class-api/slot-inference.js';
import {
  Class,
  defclass,
  hook,
  mop,
  precedenceOf,
  refuse,
  slotsOf,
  specialize,
  type AnyClass,
  type ClassOptions,
  type DefinedClass,
  type Key,
  type RootMetaclass,
} from '../../index.js';
import { nameOf } from '../../support/naming.js';
import { checkOptions } from '../../support/options.js';
import { ADDED_METACLASS } from '../../support/private-keys.js';
import { abstractKeys } from '../helpers/kept-option.js';
import { isKeyList } from '../helpers/options.js';

/** The options of `role`. */
export interface RoleOptions {
  /** The methods, accessors or slots that each class with the role must have. */
  requires?: readonly Key[];
  /** The slots that the role brings, as for `defclass`. */
  slots?: ClassOptions['slots'];
  /** A metaclass that the role brings, such as `Struct` for slots that are `required`. */
  metaclass?: ClassOptions['metaclass'];
}

type Members = Record<Key, unknown>;

/** The option by which `role` tells the metaclass that a class is a role, and what it requires. */
const REQUIRES = Symbol('requires');

const requirements = new WeakMap<object, readonly Key[]>();
/** What each class under a role declared itself. The prototype of a Direct class may have stand-ins for inherited keys too. */
const declared = new WeakMap<object, Key[] | undefined>();
const keysOf = (members: Members, options?: ClassOptions): Key[] =>
  [...Reflect.ownKeys(members), ...Reflect.ownKeys(options?.slots ?? {})].filter(
    (key) => key !== 'constructor',
  );

const gives = (type: Class, key: Key): boolean =>
  declared.get(type)?.includes(key) ?? Object.hasOwn(type.prototype, key);

function checkRequired(type: Class, order: Class[]): void {
  const slots = slotsOf(type);
  const has = (key: Key): boolean =>
    slots.has(key) ||
    order.some(
      (each) => Object.hasOwn(each.prototype, key) || abstractKeys.of(each)?.includes(key),
    );
  for (const each of order) {
    const lacking = requirements.get(each)?.filter((key) => !has(key));
    if (lacking?.length) {
      refuse(
        `${nameOf(type)} lacks ${lacking.map(String).join(', ')}, which the role ${nameOf(each)} requires. Give it each as a method, an accessor or a slot.`,
      );
    }
  }
}

/** Two roles may share a key where a class that has them both gives it too, and so has chosen. */
function checkConflicts(type: Class, order: Class[]): void {
  const roles = order.filter((each) => requirements.has(each));
  for (const [index, first] of roles.entries()) {
    for (const second of roles.slice(index + 1)) {
      const both = order.filter((each) =>
        [first, second].every((one) => (precedenceOf(each) as Class[]).includes(one)),
      );
      const open = declared
        .get(first)!
        .filter((key) => gives(second, key) && !both.some((each) => gives(each, key)));
      if (open.length) {
        refuse(
          `${nameOf(type)} gets ${open.map(String).join(', ')} from both ${nameOf(first)} and ${nameOf(second)}. Define each in ${nameOf(type)}, where super reaches the roles in their order.`,
        );
      }
    }
  }
}

function checkRoles(type: Class): void {
  const order = precedenceOf(type);
  if (!requirements.has(type)) checkRequired(type, order);
  checkConflicts(type, order);
}

/** The metaclass of each role, and so of each class that has one. */
const WithRoles = /* @__PURE__ */ defclass(
  'WithRoles',
  class extends Class {
    constructor(
      name: string,
      bases: readonly AnyClass[],
      members: Members,
      options?: ClassOptions,
    ) {
      super(name, bases, members, options);
      const requires = (options as Members | undefined)?.[REQUIRES];
      if (requires) requirements.set(this, requires as Key[]);
      declared.set(this, keysOf(members ?? {}, options));
    }

    // This runs for each subclass too when a base is redefined, and after other metaclasses have added members.
    [mop.build](options: object): void {
      super[mop.build](options);
      checkRoles(this);
    }

    [mop.redefine](
      name: string,
      bases: readonly AnyClass[],
      members: Members,
      options: ClassOptions,
    ): boolean | void {
      const before = declared.get(this);
      let isDone = false;
      declared.set(this, keysOf(members, options));
      try {
        return (isDone = super[mop.redefine](name, bases, members, options) !== false);
      } finally {
        if (!isDone) declared.set(this, before);
      }
    }
  },
);

const isMetaclass = (value: unknown): boolean =>
  value instanceof Class && (precedenceOf(value) as object[]).includes(Class);

function refuseInstance(this: Class): never {
  refuse(`${nameOf(this)} is a role, so it has no instances. List it in the bases of a class.`);
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- Only `any` matches every parameter list.
type Native = abstract new (...args: any[]) => object;

type Metaclass = NonNullable<ClassOptions['metaclass']>;

/** Makes a class to list in `bases(…)`, which has no instances, may require members, and may not clash with another role. */
export function role<
  Body extends Native,
  Meta extends Metaclass = RootMetaclass,
  Defaults = object,
  Computed = object,
  Checked = object,
  Fixed = object,
  Written = unknown,
>(
  name: string,
  native: Body,
  options?: Pick<RoleOptions, 'requires'> & {
    metaclass?: Meta;
    slots?: SlotDeclarations<InstanceType<Body>, Defaults, Computed, Checked, Fixed, Written> &
      Written;
  },
): DefinedClass<
  Body,
  Meta,
  SlotValues<Defaults, Computed, Checked, Fixed, InstanceType<Body>, Written>,
  Written
>;
export function role<
  Body extends Native,
  Meta extends Metaclass = RootMetaclass,
  Defaults = object,
  Computed = object,
  Checked = object,
  Fixed = object,
  Written = unknown,
>(
  native: Body,
  options?: Pick<RoleOptions, 'requires'> & {
    metaclass?: Meta;
    slots?: SlotDeclarations<InstanceType<Body>, Defaults, Computed, Checked, Fixed, Written> &
      Written;
  },
): DefinedClass<
  Body,
  Meta,
  SlotValues<Defaults, Computed, Checked, Fixed, InstanceType<Body>, Written>,
  Written
>;
export function role<Body extends Native>(
  name: string,
  native: Body,
  options?: RoleOptions,
): DefinedClass<Body, RootMetaclass>;
export function role<Body extends Native>(
  native: Body,
  options?: RoleOptions,
): DefinedClass<Body, RootMetaclass>;
export function role(...args: unknown[]): unknown {
  const name = typeof args[0] === 'string' ? (args.shift() as string) : undefined;
  const [native, options = {}] = args as [Native, RoleOptions?];
  const label = `the role ${name ?? nameOf(Object(native))}`;
  checkOptions(refuse, label, options, {
    requires: ['an array of member names', isKeyList],
    metaclass: ['a class that extends Class', isMetaclass],
    slots: ['an object', (slots): boolean => typeof slots === 'object'],
  });
  const { requires = [], slots, metaclass } = options;
  const all = {
    metaclass,
    [ADDED_METACLASS]: WithRoles,
    slots,
    [REQUIRES]: [...requires],
    ...(name !== undefined && { name }),
  };
  // A hook on the class itself is not inherited, so the classes that have the role lose no speed.
  return specialize(defclass(native as never, all as never), { [hook.construct]: refuseInstance });
}
