import { floor, metaobject, native, onSystems } from './support/systems.js';

/** A tree interpreter that computes a Fibonacci number: it mixes calls, reads, writes, `super` and `new`. */
export function interpreter({ Base, define }) {
  const Scope = define(
    class extends Base {
      constructor(argument, program) {
        super();
        this.argument = argument;
        this.program = program;
      }
    },
  );
  const Node = define(
    class extends Base {
      visits = 0;
      constructor(first, second, third) {
        super();
        Object.assign(this, { first, second, third });
      }
      run(scope) {
        this.visits = (this.visits + 1) % 1000;
        return this.evaluate(scope);
      }
    },
  );
  const Literal = define(
    class extends Node {
      evaluate() {
        return this.first;
      }
    },
  );
  const Argument = define(
    class extends Node {
      evaluate(scope) {
        return scope.argument;
      }
    },
  );
  const Call = define(
    class extends Node {
      evaluate(scope) {
        return scope.program.run(new Scope(this.first.run(scope), scope.program));
      }
    },
  );
  const If = define(
    class extends Node {
      evaluate(scope) {
        return (this.first.run(scope) ? this.second : this.third).run(scope);
      }
    },
  );
  const Add = define(
    class extends Node {
      evaluate(scope) {
        return this.first.run(scope) + this.second.run(scope);
      }
    },
  );
  const SumIsNegative = define(
    class extends Add {
      evaluate(scope) {
        return super.evaluate(scope) < 0;
      }
    },
  );
  const recur = (step) => new Call(new Add(new Argument(), new Literal(step)));
  const program = new If(
    new SumIsNegative(new Argument(), new Literal(-2)),
    new Argument(),
    new Add(recur(-1), recur(-2)),
  );
  return Object.assign(() => program.run(new Scope(10, program)), { operations: 1 });
}

export default [
  {
    id: 'interpreter',
    title: 'tree interpreter, fib(10)',
    expected: 55,
    against: ['floor'],
    contenders: onSystems(
      { native, floor, metaobject, 'cache off': () => metaobject({ mode: 'off' }) },
      interpreter,
    ),
  },
];
