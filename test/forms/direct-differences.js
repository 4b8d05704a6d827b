// The behaviour tests that meet a limit of Direct classes, by the limit. Each must still fail.
export const DIFFERENCES = Object.values({
  'the prototype is sealed, and has accessors': [
    'misplaced and misspelt hooks are named',
    'a member whose attach throws is not installed',
    'statics and members of every base are inherited, also while the class is being written',
    'hooks can be patched, but a live object cannot become callable',
  ],
  'getPrototypeOf and setPrototypeOf are native': [
    'specialize changes one object, with super, from members that others share',
    'changeClass keeps the object, drops slots that are gone, and migrates',
    'a plain subclass works, and can be patched and extended',
    'keys from parsed input change nothing shared',
    'bad definitions are refused with the fix',
  ],
  'the refusal has other words': [
    'a refused specialize changes nothing',
    'a refused changeClass changes nothing',
    'a refused redefinition changes nothing',
    'a failed migration takes back getters and shared values',
    'a read-only slot can be written only during construction',
  ],
  'a plain metaclass is patched unseen': [
    'a metaclass can have arguments of its own, or be a plain subclass',
  ],
  'a class that makes an instance in a static field is defined twice': [
    'a class that makes an instance in a static field meets its metaclass once',
  ],
  'no access goes through the cache': [
    'the counters tell the modes apart',
    'keys that nothing has do not pile up',
  ],
  'the metaclass is combined with Direct, and a static hook is not inherited': [
    'a metaclass may rename a class, copy its members and make a helper class first',
  ],
}).flat();
