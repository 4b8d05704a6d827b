import { describeOwn, memo, ownKeys, sourceOf } from '../../support/language.js';
import { Kind, type ClassInfo } from '../base/model.js';

/** Strings and comments in one pass, as each can hold the other's marks. */
const TEXT = /(["'])(?:\\.|(?!\1).)*\1|\/\/.*|\/\*[^]*?\*\//g;
/** A static block or field that is simple enough to be sure where it ends. */
const STATIC = /\bstatic\s*(\{[^{}`/]*\}|[\w$#]+ *=[^{}`/;\r\n]*;)/g;

const passive = new WeakMap<ClassInfo, boolean>();

/** Whether a class surely has no constructor and no field: without its methods, its source is empty. */
function isPassive({ native }: ClassInfo): boolean {
  let rest = sourceOf(native);
  for (const holder of [native, native.prototype]) {
    for (const key of ownKeys(holder)) {
      const parts = key === 'constructor' ? [] : Object.values(describeOwn(holder, key)!);
      for (const part of parts) rest = rest.replace(sourceOf(part), '');
    }
  }
  rest = rest.replace(TEXT, (_, quote) => (quote ? '0' : ' ')).replace(STATIC, '');
  return /^class[^{]*\{(\s|;|static)*\}$/.test(rest);
}

/** The position of the first class whose construction we see from start to end. */
export const firstSeen = ({ order }: ClassInfo): number =>
  order.findIndex((each) => each.kind !== Kind.plain);

/** Whether a native `new` of a class may run constructors or fields after the last that we see. */
export const endsUnseen = (info: ClassInfo): boolean =>
  info.kind !== Kind.plain ||
  !info.order.slice(0, firstSeen(info)).every((each) => memo(passive, each, isPassive));
