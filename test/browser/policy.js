import { is, tests, thrownBy } from '../helpers.js';

tests('the page', {
  'its policy forbids making code from text'() {
    is(thrownBy(() => Reflect.construct(Function, ['return 1'])).name, 'EvalError');
  },
});
