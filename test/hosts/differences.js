// The behaviour tests that cannot hold on a host, by the reason. Each must fail, with a message that starts as given.
export const DIFFERENCES = {
  Bun: {
    'a call in tail position leaves no frame': {
      'an advised call puts at most two frames on the stack': '0 frames',
    },
    "the engine's own refusal does not name the key": {
      "real data under DirectStruct: a subclass can require what its base fills, and a required slot can't be deleted":
        'Expected value to match `/host/`',
    },
  },
  Firefox: {
    'the stack has no room for a thousand constructors': {
      'a precedence list of 1,024 works, and a longer one is refused': 'too much recursion',
    },
    'the stack of an error does not start with its message': {
      'an error has the message that it was given, or that its slot computes':
        'Expected values to be deeply equal',
    },
  },
};
