// The behaviour tests that meet a limit of Direct classes, by the limit. Each must fail as it says.
export const DIFFERENCES = {
  'the prototype is sealed, and has accessors': {
    'misplaced and misspelt hooks are named':
      'did not throw: () => (pointClass().prototype[mop.reed] = () => {})',
    'a member whose attach throws is not installed':
      'did not throw: () => (Point.prototype.sum = Picky())',
    'statics and members of every base are inherited, also while the class is being written':
      'TypeError: Cannot add property visible, object is not extensible',
    'hooks can be patched, but a live object cannot become callable':
      "found 'Point cannot be Direct: it has hook.call, which needs a Proxy",
  },
  'getPrototypeOf and setPrototypeOf are native': {
    'specialize changes one object, with super, from members that others share': 'found false',
    'changeClass keeps the object, drops slots that are gone, and migrates':
      "found [ { gone: 'old', x: 1, y: 2 }, undefined, [] ]",
    'a plain subclass works, and can be patched and extended': 'found function Direct',
    'keys from parsed input change nothing shared':
      'found [ undefined, true, undefined, undefined ]',
    'bad definitions are refused with the fix':
      'did not throw: () => Object.setPrototypeOf(Point, Class)',
  },
  'the refusal has other words': {
    'one that refuses undefined keeps its slot from being deleted':
      'found "Cannot delete property \'name\' of [object Object]"',
    'a refused specialize changes nothing':
      "found 'Point cannot be Direct: it has hook.call, which needs a Proxy",
    'a refused changeClass changes nothing':
      "found 'An instance of Point cannot become one of Callable, as only one of the",
    'a refused redefinition changes nothing':
      "found 'Point cannot be Direct: it has hook.call, which needs a Proxy",
    'a failed migration takes back getters and shared values':
      "found 'An instance of Point cannot become one of Failing, as only one of the",
    'a read-only slot can be written only during construction':
      'TypeError: Plain.late is a slot of a Direct class, which the field of Plain',
  },
  'a plain metaclass is patched unseen': {
    'a metaclass can have arguments of its own, or be a plain subclass': 'found 1',
  },
  'a class that makes an instance in a static field is defined twice': {
    'a class that makes an instance in a static field meets its metaclass once':
      "found [ 'Root', 'Colour', 'Colour' ]",
  },
  'no access goes through the cache': {
    'the counters tell the modes apart': "found [ [], [], [], true, 'on' ]",
    'keys that nothing has do not pile up': 'found false',
  },
  'the metaclass is combined with Direct, and a static hook is not inherited': {
    'a class is made with or without new, and looks like a native one': 'found function Direct',
    'a metaclass may rename a class, copy its members and make a helper class first':
      'TypeError: Box.Helper is not a function',
  },
};

// The tests that end in a refusal, by its words.
export const REFUSALS = [
  [
    /cannot be Direct: .* overrides mop/,
    [
      'explain names the source, what it shadows and the advice, and runs nothing',
      'a patch to a metaclass reaches live instances',
      'no answer of a metaclass breaks an invariant of a frozen instance',
      'false refuses a change: instance',
      'false refuses a change: instance of an ordinary base',
      'false refuses a change: class',
      'mop.describe decides descriptors and listings: instance',
      'mop.describe decides descriptors and listings: instance of an ordinary base',
      'mop.describe decides descriptors and listings: class',
      'mop.parent answers getPrototypeOf, and no lookup: instance',
      'mop.parent answers getPrototypeOf, and no lookup: instance of an ordinary base',
      'mop.parent answers getPrototypeOf, and no lookup: class',
    ],
  ],
  [
    /only one of the two is Direct/,
    [
      "redefine accepts an option that only the metaclass's constructor reads",
      'Abstract keeps its list, unless it is given another',
      'advice waits for its method to come back',
      'each other metaclass goes on doing its job',
      'changeClass keeps to classes with the same internal state',
      'changeClass keeps what the object was given for itself',
      'a class can change its metaclass',
      'its default reaches an instance that no call has made, once',
      'a metaclass can be redefined, or gained',
    ],
  ],
  [
    /instance cannot be a function or a frozen/,
    [
      'the subclass may come from defclass, and be patched later',
      "a subclass can override one of the function's own operations",
      'a base that makes a function gives a callable instance',
      'allocate gives the storage',
    ],
  ],
  [
    /returns some other object/,
    ['an object that the base returns in place of its own keeps its prototype'],
  ],
  [/cannot change once it is frozen/, ['advice works on a frozen instance, and beside specialize']],
  [
    /instances cannot migrate/,
    [
      'it keeps working after a redefinition',
      'a migrate that throws leaves the instance as it was, until a redefinition mends it',
    ],
  ],
  [/slot of a Direct class/, ['a field with no value leaves the slot as it is']],
];
