/*
 * Splits JavaScript into tokens, so that a guess from source text is never misled by a comment,
 * a string, a template or a regular expression:
 *
 *   add(kid) { /* see #12 *\/ this.kids.push(kid); }   // has no private name
 */

export interface Token {
  /** A name includes keywords and `#private` names. A literal is a number, a pattern or a template's text. */
  kind: 'name' | 'string' | 'literal' | 'mark';
  text: string;
  /** How many brackets are open around it. A bracket itself counts as outside the pair. */
  depth: number;
  /** Whether a line ends between the token before and this one. */
  startsLine: boolean;
  /** Whether an expression can end here, so that a `/` after it divides. */
  endsValue: boolean;
}

const GAP = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y;
const NAME = /#?(?:[\p{ID_Continue}$\u200c\u200d]|\\u(?:\{\w+\})?)+/uy;
const NUMBER = /0[xX]\w+|(?:\d[\d_]*\.?|\.\d)[\d_]*(?:[eE][+-]?)?\w*/y;
const STRING = /"[^"\\]*(?:\\[^][^"\\]*)*"|'[^'\\]*(?:\\[^][^'\\]*)*'/y;
const PATTERN = /\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\/\w*/y;
/** From a backtick, or from the brace that ends a substitution, to the next of either. */
const TEMPLATE_TEXT = /[^][^`\\$]*(?:(?:\\[^]|\$(?!\{))[^`\\$]*)*(?:`|\$\{)/y;
const MARK = /=>|\.\.\.|\?\.(?!\d)|\+\+|--|[^]/y;

const EXPECTS_VALUE =
  /^(await|case|delete|do|else|extends|in|instanceof|new|of|return|throw|typeof|void|yield)$/;

const HAS_CONDITION = /^(for|if|while|with)$/;

export const isDot = (token: Token | undefined): boolean =>
  token?.text === '.' || token?.text === '?.';

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  /** For each open bracket: whether it is a template's, or holds the condition of a statement. */
  const open: ('template' | 'condition' | 'other')[] = [];
  let position = 0;

  function take(pattern: RegExp): string | undefined {
    pattern.lastIndex = position;
    const text = pattern.exec(source)?.[0];
    position += text?.length ?? 0;
    return text;
  }

  for (;;) {
    const startsLine = /[\n\r\u2028\u2029]/.test(take(GAP)!);
    if (position >= source.length) return tokens;
    const last = tokens.at(-1);
    const add = (kind: Token['kind'], text: string, endsValue = true): unknown =>
      tokens.push({ kind, text, depth: open.length, startsLine, endsValue });
    const first = source[position];
    const resumesTemplate = first === '}' && open.at(-1) === 'template';
    // After a brace, a pattern that starts a statement is far more common than a division.
    const mayBePattern = !last?.endsValue || (last.text === '}' && startsLine);
    let text;
    if ((first === '`' || resumesTemplate) && (text = take(TEMPLATE_TEXT))) {
      if (resumesTemplate) open.pop();
      add('literal', text, text.endsWith('`'));
      if (!text.endsWith('`')) open.push('template');
    } else if ((text = take(NUMBER) ?? (mayBePattern ? take(PATTERN) : undefined))) {
      add('literal', text);
    } else if ((text = take(STRING))) add('string', text);
    else if ((text = take(NAME))) add('name', text, isDot(last) || !EXPECTS_VALUE.test(text));
    else if (')]}'.includes((text = take(MARK)!))) add('mark', text, open.pop() !== 'condition');
    else {
      const isCondition = text === '(' && HAS_CONDITION.test(last?.text ?? '');
      const isOfStatement = isCondition && !isDot(tokens.at(-2));
      add('mark', text, (text === '++' || text === '--') && !!last?.endsValue);
      if ('([{'.includes(text)) open.push(isOfStatement ? 'condition' : 'other');
    }
  }
}
