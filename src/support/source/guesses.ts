import { isFunction, memo, type Key } from '../language.js';
import { readClassBody, type WrittenMember } from './class-body.js';
import { tokenize, type Token } from './tokens.js';

/*
 * Every guess that the library makes from a function's source text. The language cannot be asked
 * these things. Each guess says what happens when it is wrong, which must be harmless or loud. A
 * "wrong yes" is a guess that gives true for code that does no such thing, and a "wrong no" is the
 * opposite. For example, `constructsNothing` lets `hook.created` run for the first class here:
 *
 *   class Quiet extends Base { greet() {} }
 *   class Busy extends Base { id = 1; }   // refused: the hook would run before `id` is set
 */

const sourceOf = (fn: unknown): string =>
  isFunction(fn) ? Function.prototype.toString.call(fn) : '';

/** A string that could be a key keeps its text. Any other string or literal says nothing. */
function spell({ kind, text }: Token): string {
  if (kind === 'string') return /^.[\w$]+.$/.test(text) ? `"${text.slice(1, -1)}"` : '""';
  return kind === 'literal' ? '0' : text;
}

/** Tokens as text for the patterns below: one space on each side of each, and no comments. */
const join = (tokens: Token[]): string => ` ${tokens.map(spell).join(' ')} `;

const codes = new WeakMap<object, string>();

const codeOf = (fn: unknown): string =>
  isFunction(fn) ? memo(codes, fn, () => join(tokenize(sourceOf(fn)))) : '';

/** Scans a function only if its raw text has a word that any match needs, as most do not. */
const matches = (fn: unknown, word: string, pattern: RegExp): boolean =>
  sourceOf(fn).includes(word) && pattern.test(codeOf(fn));

// What kind of function it is

/** No program can have this text, as it is a syntax error. */
const NATIVE = /^\s*function\b ?([^(\n]*)\([^)]*\)\s*\{\s*\[native code\]\s*\}\s*$/;

/** Whether the engine shows no source for it: a built-in, a bound function or a Proxy. A polyfill counts as a user's function. */
export const isBuiltIn = (fn: unknown): boolean => NATIVE.test(sourceOf(fn));

/** The name of a built-in. A Proxy has none, or in JavaScriptCore one that is left out here. */
export function nameOfBuiltIn(fn: unknown): string | undefined {
  const name = NATIVE.exec(sourceOf(fn))?.[1];
  return name && name !== 'ProxyObject' ? name : undefined;
}

/** Only a method named `class` also starts so, and that has no `prototype`. This cannot be wrong. */
export const isClassSyntax = (fn: unknown): boolean =>
  /^class[\s{/]/.test(sourceOf(fn)) && Object.hasOwn(fn as object, 'prototype');

// What a function does with `this`

/** A wrong yes only makes a link or an adapter that was not needed. */
export const usesSuper = (fn: unknown): boolean => matches(fn, 'super', / super [.[] /);

/** A wrong yes only has a wrapper give another function that does the same. */
export const usesReceiver = (fn: unknown): boolean => / (this|super|eval) | #/.test(codeOf(fn));

/** Whether a function ignores the `this` of a call for one of its own: an arrow, also as ES5 has it. A wrong yes is a refusal. */
export function keepsOwnReceiver(fn: unknown): boolean {
  const code = codeOf(fn);
  if (!code.includes(' this ')) return / (_this\d*|self|that) [.[] /.test(code);
  return tokenize(sourceOf(fn)).some(({ text, depth }) => text === '=>' && !depth);
}

/** Whether a function may list, define or delete the keys of its `this`. A wrong yes costs time. */
export const mayTouchKeys = (fn: unknown): boolean =>
  / this (?!\. )| (super|delete) /.test(codeOf(fn));

// Private state

export const namesPrivateState = (fn: unknown): boolean => matches(fn, '#', / #/);

export const readsOwnPrivateState = (fn: unknown): boolean => matches(fn, '#', / this \??\. #/);

/** As `a.equals(b)` does with `b.#x`. A wrong no ends in the method's own TypeError. */
export const readsOthersPrivateState = (fn: unknown): boolean =>
  matches(fn, '#', /(?<! this) \??\. #| #\S+ in /);

/** As in `state.get(this)`. A wrong yes is a refusal. */
export const usesWeakMap = (fn: unknown): boolean =>
  matches(fn, 'this', / \. (get|has|set) \( this [,)] /);

/** A call of a plain function with `this` as its first or second argument. */
const HELPER_CALL = /(?<! \.| new) (?!if |while |switch |return )[\w$]+ \( ([\w$]+ , )?this [,)] /;

/** Such a call where its result is used, and so not one that is a statement of its own. */
const HELPER_QUESTION = new RegExp(
  `(?<![{;})]| else| await)${HELPER_CALL.source}|${HELPER_CALL.source}[.[] `,
);

/** As in `save(this);`. A wrong yes matters only in a class that seems to have hidden state. */
export const callsHelperWithThis = (fn: unknown): boolean => matches(fn, 'this', HELPER_CALL);

/**
 * Whether a function may need state that only its real `this` has: a private name, a WeakMap's entry,
 * or what a helper finds, as in `stateOf(this).count`. A wrong yes has `Observed` run it on the
 * original, which costs time. A wrong no mostly ends in the function's own TypeError.
 */
export const usesHiddenState = (fn: unknown): boolean =>
  isBuiltIn(fn) || namesPrivateState(fn) || usesWeakMap(fn) || matches(fn, 'this', HELPER_QUESTION);

/** Whether a function lets other code have its `this`, by `super` or in any other way. A wrong yes matters only in a class with hidden state. */
export const handsThisOn = (fn: unknown): boolean =>
  / (this|super|eval) /.test(codeOf(fn).replace(ABOUT_PROPERTIES, ' '));

/**
 * For each parameter of a function, whether it is compared with some other value, as a listener is
 * when it is removed. A wrong yes has `Observed` run it on the original, which costs time.
 */
export function comparedParameters(fn: unknown): boolean[] {
  const [parameters, body] = parametersAndBody(fn);
  const comparisons = body.matchAll(/(typeof )?(\S+) [=!] = (?:= )?(?=(\S+))/g);
  const compared = [...comparisons]
    .filter(([, typeOf, , right]) => !typeOf && !/^(null|undefined|void)$/.test(right))
    .flatMap(([, , left, right]) => [left, right]);
  return parameters.map((name) => compared.includes(name));
}

/** Whether a getter would fail with a wrapper for its `this`. A wrong no ends in its own TypeError. */
export const needsRealReceiver = (fn: unknown): boolean =>
  isBuiltIn(fn) || / #| super | [(,] this [,)] /.test(codeOf(fn));

/** The getter of a `static accessor`, as compilers write it out. A wrong no throws as it would have. */
export const onlyReturnsPrivateField = (fn: unknown): boolean =>
  matches(fn, '#', /^[^{]*\{ return this \. #\S+ (; )?\} $/);

/** What a function calls with `name` as the first or second argument: `state` for `state.get(name)`. */
function calleesWith(code: string, name: string): string[] {
  const calls = code.matchAll(/([\w$]+) (?:\. [\w$]+ )?\( (?=([\w$]+) (?:, ([\w$]+) )?[,)])/g);
  return [...calls].filter((call) => call.includes(name, 2)).map((call) => call[1]);
}

/** The names of a function's parameters, and the code after them. */
function parametersAndBody(fn: unknown): [parameters: string[], body: string] {
  const code = codeOf(fn);
  const [head = '', parameters = ''] = /^[^(]*\(([^)]*)\)/.exec(code) ?? [];
  return [parameters.split(',').map((each) => each.trim().split(' ')[0]), code.slice(head.length)];
}

/** What a function hands its `this` to, and each of its parameters: the WeakMaps and compilers' helpers that may keep their state. */
export function keepersIn(fn: unknown): { ofThis: string[]; ofParameters: string[][] } {
  const [parameters, body] = parametersAndBody(fn);
  const ofParameters = parameters.map((name) => calleesWith(body, name));
  return { ofThis: calleesWith(codeOf(fn), 'this'), ofParameters };
}

// What the body of a class has

const bodies = new WeakMap<object, WrittenMember[]>();

/** The fields, the constructor and the private methods: all that runs when an instance is made. */
const constructionOf = (type: object): WrittenMember[] =>
  memo(bodies, type, () =>
    readClassBody(tokenize(sourceOf(type))).filter(
      ({ kind, name, isStatic }) =>
        !isStatic && (kind === 'field' || name === 'constructor' || name?.[0] === '#'),
    ),
  );

/** Whether a class adds nothing to an instance once `super(…)` has returned. A wrong no is a refusal, or costs time. */
export const constructsNothing = (type: object): boolean =>
  !constructionOf(type).length && isClassSyntax(type);

/** Whether a class lacks one of its static fields, and so is still being written. A wrong yes only puts an error off. */
export const awaitsStaticField = (type: object): boolean =>
  readClassBody(tokenize(sourceOf(type))).some(
    ({ kind, name = '#', isStatic }) =>
      isStatic && kind === 'field' && name[0] !== '#' && !Object.hasOwn(type, name),
  );

/** The code that makes an instance, with the name of each field. */
const constructionCode = (type: object): string =>
  isClassSyntax(type)
    ? constructionOf(type).reduce((code, { name, tokens }) => `${code} ${name}${join(tokens)}`, '')
    : codeOf(type);

/** Whether making an instance names a key. A wrong yes is a refusal of two mixins. */
export const namesInConstruction = (type: object, key: string): boolean =>
  constructionCode(type).replaceAll('"', '').includes(` ${key} `);

/** The uses of `this` that are about its properties, and hand its identity to nobody. */
const ABOUT_PROPERTIES =
  / this (?=[.[] )| (in|return) this | (\. bind|(Object|Reflect) \. \w+) \( this (?=[,)])/g;

/** Whether a class may tie state to the very object that its constructor makes. A wrong yes costs time. */
export const mayKeepStateByIdentity = (type: object): boolean =>
  isBuiltIn(type) ||
  namesPrivateState(type) ||
  / (this|eval) | super [.[] /.test(constructionCode(type).replace(ABOUT_PROPERTIES, ' '));

/**
 * Whether making an instance may define this key afresh, by a field or by code that gets `this`. A wrong yes costs time. A
 * wrong no ends in the engine's own TypeError for that key.
 */
export const mayDefine = (type: object, key: Key): boolean =>
  constructionOf(type).some(({ kind, name }) => kind === 'field' && (name === key || !name)) ||
  / this (?!\. [\w$#]+ [^(])| eval /.test(constructionCode(type));

/** A field as compilers write it out for an older language. The second group is there if it has no value. */
const COMPILED_FIELD =
  /(?:(?<! \.) [\w$]+| defineProperty) \( this , "([\w$]+)" ((?:, (?:void 0|\{[^}]* value : void 0 \}) )?\))?/g;

/** The field that a class has under a key. A wrong yes is a refusal. After a wrong no, the field replaces the property. */
export function fieldOf(type: object, key: Key): 'bare' | 'with a value' | undefined {
  const written = constructionOf(type).find(({ kind, name }) => kind === 'field' && name === key);
  const code = constructionCode(type);
  // A field comes before any other use of its key, so a later `need(this, 'name')` is none.
  const compiled = [...code.matchAll(COMPILED_FIELD)].find(
    ({ 1: name, index }) => name === key && !code.slice(0, index).includes(` this . ${name} `),
  );
  if (written ?? compiled) {
    return (written ? !written.tokens.length : compiled![2]) ? 'bare' : 'with a value';
  }
}

/** Whether a function reads a property of this name from anything. */
export const readsProperty = (fn: unknown, name: string): boolean =>
  matches(fn, name, new RegExp(` \\??\\. ${name} `));

const privateNamesIn = (code: string): string[] => code.match(/(?<= )#\S+/g) ?? [];

/** Any use of `this` but to get at a private field. A private method could do anything. */
const PUBLIC_USE = / this (?!\. #\S+ (?!\( |\?\. \( |0 ))| (super|eval) /;

/** The private names that a class uses beside something public, and those that it uses beside one of these. */
function sharedPrivateNames(type: object): Set<string> {
  const members = readClassBody(tokenize(sourceOf(type))).map(({ name, kind, tokens }) => {
    const isPublicField = kind === 'field' && name?.[0] !== '#';
    return ` ${name}${join(tokens)}${isPublicField ? 'this ' : ''}`;
  });
  const shared = new Set(members.filter((code) => PUBLIC_USE.test(code)).flatMap(privateNamesIn));
  const namesByMember = members.map(privateNamesIn);
  for (const name of shared) {
    for (const names of namesByMember) {
      if (names.includes(name)) names.forEach((each) => shared.add(each));
    }
  }
  return shared;
}

/**
 * How far a method of a class can reach from its `this`: to the values of private fields, to objects in
 * private fields that the class never uses beside a public property, or further. Compiled code always
 * seems to reach further, which costs `Observed` time.
 */
export function reachOf(
  fn: unknown,
  type: object | undefined,
): 'private values' | 'private objects' | 'public' {
  const [, body] = parametersAndBody(fn);
  const names = privateNamesIn(body);
  if (!names.length || PUBLIC_USE.test(codeOf(fn))) return 'public';
  if (!/[.[]|[\w$)] [(0] /.test(body.replace(/ this \. #\S+| (if|return|while)(?= )/g, ' ;'))) {
    return 'private values';
  }
  const shared = isClassSyntax(type) && sharedPrivateNames(type!);
  return shared && !names.some((name) => shared.has(name)) ? 'private objects' : 'public';
}

/** The keys that a function reads from `super` by name. */
export const keysOfSuper = (fn: unknown): string[] =>
  usesSuper(fn) ? [...codeOf(fn).matchAll(/ super \. (\S+)/g)].map(([, key]) => key) : [];
