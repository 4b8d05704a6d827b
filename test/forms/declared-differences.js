// The behaviour tests that need defclass, by the reason. Each must fail as it says.
export const DIFFERENCES = {
  'it goes on to redefine the class, or to pass it to defclass': {
    'a build that throws is undone, with the definition or redefinition: Marking':
      'TypeError: it fails',
    'a build that throws is undone, with the definition or redefinition: DirectMarking':
      'TypeError: it fails',
    "a member that another metaclass builds meets a role's requirement":
      "found 'Thing cannot be redefined",
    'bad definitions are refused with the fix': 'did not throw: () => defclass(Point)',
    'a failed definition leaves nothing behind': "found 'no'",
    'defclass takes the name first, and then the outer name is the class in its body':
      "did not throw: () => defclass('A', class extends Obj {}, { name: 'B' })",
    'a redefinition is held to the same rules, and a refused one changes nothing':
      "found 'Loner cannot be redefined",
    'a refused redefinition changes nothing': "found 'Point cannot be redefined",
    'a changeClass that fails takes the new checked slots off again, and one that works makes them final':
      "found 'a function cannot be redefined",
  },
  'it calls the class without new': {
    'statics, hooks, fields, built-in methods and descriptors can be advised':
      "TypeError: Cannot read properties of undefined (reading 'replace')",
    'a static hook changes that class alone, beside the hook of its instances':
      "TypeError: Cannot read properties of undefined (reading 'replace')",
    'an ES5 subclass is refused with the fix':
      'found "Class constructor Point cannot be invoked without \'new\'"',
    'one error has each bad, missing and unknown value, nested ones too':
      "found [ 'mail', 'total', 'billing.zip', 'billing.floor', 'shipping' ]",
  },
  'the prototype is native, so a patch is not checked and a new parent goes unseen': {
    'a patch to the native prototype fails, and does not go unseen':
      'did not throw: () => (Native.prototype.late = 1)',
    'misplaced and misspelt hooks are named':
      'did not throw: () => (pointClass().prototype[mop.reed] = () => {})',
    'the prototype of a class that extends Obj alone can be given a plain parent':
      'TypeError: withNew is not a function or its return value is not iterable',
    'such a parent comes before Obj, so it supplies a constructor that was deleted':
      'found function Obj',
    'a parent from setPrototypeOf reaches instances, and super stays with the declared base':
      "found [ 'hello', 'MP' ]",
    'hooks can be patched, but a live object cannot become callable':
      'did not throw: () => (Point.prototype[hook.call] = () => 1)',
    'a member whose attach throws is not installed':
      'did not throw: () => (Point.prototype.sum = withNew(Picky)())',
  },
  'it makes an instance in a static field, before this run can give the class its options': {
    'the inner name makes instances, also before defclass has returned': 'found undefined',
    'a generic call in a static field leaves nothing stale': "found [ 'any', 'any' ]",
  },
  'the inner name is the class itself': {
    'a native new never skips a hook in silence': 'did not throw: () => withNew(Hooked)().clone()',
  },
  'the named values are those that reach super': {
    'constructors get the arguments, and each of two nested calls keeps its own values':
      "found [ undefined, undefined, undefined, 'top' ]",
    'the named values of a Struct, and those that a schema has made': 'found { size: 2 }',
    'the named values of a Struct, and those that a schema has made, past a throw':
      'found { size: 2 }',
  },
  'the parent of the class stands for its ordinary base': {
    'the prototype and the class have the members and the parents that class syntax gives':
      'found function Error',
    Error: 'found function Error',
  },
  'a patch empties no cache, and a key that is not kept is explained as uncached': {
    'the counters tell the modes apart': 'found ',
    'keys that nothing has do not pile up': 'found false',
  },
};

// The tests that end in a refusal which names defclass or the field, by its words.
export const REFUSALS = [
  [
    /cannot be redefined/,
    [
      'its default reaches an instance that no call has made, once',
      'it covers super, and outlasts a redefinition',
      'advice waits for its method to come back',
      'it runs again on a clean class, with the new options: Marking',
      'subclasses are built again too, with their own options: Marking',
      'it runs again on a clean class, with the new options: DirectMarking',
      'subclasses are built again too, with their own options: DirectMarking',
      'statics, hooks of the class and advice come off as well',
      "redefine accepts an option that only the metaclass's constructor reads",
      'Abstract keeps its list, unless it is given another',
      'Observed stays deep, unless it is told otherwise',
      'a patch reaches live instances of each subclass',
      'a redefinition may change the functions of a slot, and add a lazy one',
      'it keeps working after a redefinition',
      'redefine replaces bases, members and statics, and subclasses follow',
      'a migrate that throws leaves the instance as it was, until a redefinition mends it',
      'a metaclass can be redefined, or gained',
      'an instance that the new body made early belongs to the class',
      'redefine keeps the slots and bases that the metaclass added',
      'advice on a static stays through a redefinition',
      'a bound method stays the same function through a redefinition, and runs the new body',
    ],
  ],
  [
    /would skip/,
    [
      'each other metaclass goes on doing its job',
      'the steps that run at definition, and the kit pieces that need no other',
      'hook.created runs once, after every constructor and field',
      'each pair of metaclasses combines, in either order, for classes and for wrappers',
      'Singleton gives each class its own one instance',
      'Strict throws on unknown keys, and on nothing else',
      'a migration may add a field under Strict',
      'private state, internal slots, arrow fields and overrides work: Strict',
      'an instance is read-only once it is made, but for a migration',
      'mop.instantiate sees new on an instance, a class and a wrapper',
    ],
  ],
  [
    /itself to be a Proxy/,
    [
      'a metaclass can have a metaclass',
      'false refuses a change: class',
      'a definition asks mop.define, and then mop.write for its value: class',
      'mop.describe decides descriptors and listings: class',
      'mop.parent answers getPrototypeOf, and no lookup: class',
      'with steps that call super, it freezes as a native object does: class',
    ],
  ],
  [
    /never met defclass/,
    ['a patch to a base that is off the chain reaches live instances, or throws'],
  ],
  [
    /slot of a Direct class/,
    [
      'real data under DirectStruct: a transient slot is never enumerable, however it gets its value',
    ],
  ],
  [
    /is read-only/,
    [
      'a read-only slot can be written only during construction',
      'the construction, whose read-only slots are open',
      'the construction, whose read-only slots are open, past a throw',
    ],
  ],
];
