/** What test runners, frameworks and consoles ask any object for, to learn what kind of thing it is. */
const PROBES =
  /^(\$\$|@@|__)|^_(is[A-Z]|owner$|store$)|^(then|toJSON|asymmetricMatch|nodeType|nodeName|tagName|hasAttribute|inspect|isReactWarning)$/;

/** Whether a key is one that tools such as Jest, Vitest, Vue and React read from objects that they know nothing of. */
export const isProbe = (key: string | symbol): boolean =>
  typeof key === 'symbol' || PROBES.test(key);
