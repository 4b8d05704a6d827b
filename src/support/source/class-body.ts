import type { Token } from './tokens.js';

/** One element of a class's body, as it is written. */
export interface WrittenMember {
  /** A method includes accessors and the constructor. A block is `static { … }`. */
  kind: 'method' | 'field' | 'block';
  /** Unset for a computed key and for a block. */
  name: string | undefined;
  isStatic: boolean;
  /** What follows the key: parameters and a body, or `=` and a value. A bare field has none. */
  tokens: Token[];
}

const MODIFIER = /^(static|async|get|set|\*)$/;

/** Whether a token starts the next member, where a field has no semicolon. */
const startsMember = ({ startsLine, kind, text }: Token, before: Token): boolean =>
  startsLine && before.endsValue && kind !== 'mark' && !/^(in$|instanceof$|`)/.test(text);

/** A minifier may write any letter of a name as `\u0275` or `\u{275}`. */
const unescaped = (name: string): string =>
  name.replace(/\\u(?:\{(\w+)\}|(\w{4}))/g, (escape, long?: string, short?: string) => {
    const code = Number(`0x${long ?? short}`);
    return code <= 0x10ffff ? String.fromCodePoint(code) : escape;
  });

/** Lists the elements of a class from its tokens. */
export function readClassBody(tokens: Token[]): WrittenMember[] {
  const start = tokens.findLastIndex(({ text, depth }) => text === '{' && !depth);
  const body = tokens.slice(start + 1, -1);
  const members: WrittenMember[] = [];
  let at = 0;
  const skipBrackets = (): void => {
    while (body[++at]?.depth > 1);
    at++;
  };
  const isModifier = (token: Token, next: Token | undefined): boolean =>
    MODIFIER.test(token.text) &&
    !!next &&
    !'(=;'.includes(next.text) &&
    !(token.text === 'async' && next.startsLine);

  while (at < body.length) {
    if (body[at].text === ';' && ++at) continue;
    let isStatic = false;
    for (; isModifier(body[at], body[at + 1]); at++) isStatic ||= body[at].text === 'static';
    const key = body[at];
    if (key.kind === 'mark') skipBrackets();
    else at++;
    const afterKey = at;
    const kind = key.text === '{' ? 'block' : body[at]?.text === '(' ? 'method' : 'field';
    if (kind === 'method') {
      skipBrackets();
      skipBrackets();
    } else if (body[at]?.text === '=') {
      const isOver = (token: Token): boolean =>
        token.depth === 1 && (token.text === ';' || startsMember(token, body[at - 1]));
      while (at < body.length && !isOver(body[at])) at++;
    }
    const name = key.kind === 'string' ? key.text.slice(1, -1) : key.text;
    members.push({
      kind,
      name: key.kind === 'mark' ? undefined : unescaped(name),
      isStatic,
      tokens: body.slice(afterKey, at),
    });
  }
  return members;
}
