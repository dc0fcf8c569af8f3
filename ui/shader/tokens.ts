/** GLSL as the compiler's first step sees it, with each preprocessor line and comment as one token. */

export interface Token {
  kind: 'directive' | 'comment' | 'number' | 'word' | 'operator' | 'other';
  text: string;
  /** The line breaks between it and the token before. */
  breaksBefore: number;
}

const restOfLine = String.raw`(?:\\(?:\r\n?|\n)|[^\r\n])*`;
const blockComment = String.raw`/\*[^]*?(?:\*/|$)`;
const patterns: [Token['kind'], RegExp][] = (
  [
    ['directive', String.raw`#(?:\\(?:\r\n?|\n)|${blockComment}|//${restOfLine}|[^\r\n])*`],
    ['comment', `//${restOfLine}|${blockComment}`],
    ['number', String.raw`0[xX]\w*|\.?\d(?:[eE][+-]|[\w.])*`],
    ['word', String.raw`[A-Za-z_]\w*`],
    ['operator', String.raw`<<=?|>>=?|\+\+|--|&&|\|\||\^\^|[-+*/%&|^<>=!]=?|[()[\]{}.,;:?~]`],
    ['other', '[^]'],
  ] as const
).map(([kind, pattern]) => [kind, new RegExp(pattern, 'y')]);

export function tokenise(source: string): Token[] {
  const tokens: Token[] = [];
  let breaksBefore = 0;
  let startsLine = true;
  for (let at = 0; at < source.length;) {
    if (' \t\v\f\r\n'.includes(source[at])) {
      if (source[at] === '\n' || (source[at] === '\r' && source[at + 1] !== '\n')) breaksBefore++;
      at++;
      continue;
    }
    startsLine ||= breaksBefore > 0;
    for (const [kind, pattern] of patterns) {
      pattern.lastIndex = at;
      const text = kind === 'directive' && !startsLine ? undefined : pattern.exec(source)?.[0];
      if (text === undefined) continue;
      tokens.push({ kind, text, breaksBefore });
      at += text.length;
      breaksBefore = 0;
      startsLine &&= kind === 'comment';
      break;
    }
  }
  return tokens;
}

export function sameTokens(a: Token[], b: Token[]): boolean {
  return a.length === b.length && a.every(({ kind, text }, index) => kind === b[index].kind && text === b[index].text);
}
