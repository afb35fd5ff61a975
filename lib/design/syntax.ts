// The part of R's grammar that formulas and contrasts are written in.
import { backticked } from './r-names.js';

export interface Call {
  readonly type: 'call';
  readonly callee: string;
  /** The first argument. */
  readonly inner: Syntax;
  readonly more: readonly { readonly name?: string; readonly value: Syntax }[];
}

export type Syntax =
  | { readonly type: 'name'; readonly name: string }
  | { readonly type: 'number'; readonly value: number }
  | { readonly type: 'group'; readonly inner: Syntax }
  | Call
  | { readonly type: 'sign'; readonly operator: string; readonly inner: Syntax }
  | {
      readonly type: 'binary';
      readonly operator: string;
      readonly left: Syntax;
      readonly right: Syntax;
    };

/** Throws an error about the text being read. `problem` is one or more whole sentences. */
export type Refuse = (problem: string) => never;

const PRECEDENCE = new Map(
  Object.entries({ '|': 1, '+': 2, '-': 2, '*': 3, '/': 3, '%in%': 4, ':': 5, '^': 7 }),
);
const SIGN_PRECEDENCE = 6;
/** Keeps the recursion over the tree within the stack. */
const MOST_TOKENS = 2000;
const NUMBER = /^(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const WORD = /^(\w+::)?[\p{L}\p{M}\p{N}._]+$/u;
const TOKEN = /`[^`]+`|%in%|[\d.]+[eE][+-]\d+|(splines::|stats::)?[\p{L}\p{M}\p{N}._]+|\S/gu;

class Parser {
  private at = 0;

  constructor(
    private readonly tokens: readonly string[],
    private readonly refuse: Refuse,
  ) {}

  whole(): Syntax {
    const syntax = this.expression(1);
    return this.at < this.tokens.length ? this.unexpected() : syntax;
  }

  private expression(least: number): Syntax {
    let left = this.operand();
    for (;;) {
      const operator = this.tokens[this.at];
      const precedence = PRECEDENCE.get(operator) ?? 0;
      if (precedence < least) return left;
      this.at++;
      const right = this.expression(operator === '^' ? precedence : precedence + 1);
      left = { type: 'binary', operator, left, right };
    }
  }

  private operand(): Syntax {
    const token = this.tokens.at(this.at++);
    if (token === undefined) return this.refuse('It ends where a name should follow.');
    if (token === '+' || token === '-') {
      return { type: 'sign', operator: token, inner: this.expression(SIGN_PRECEDENCE) };
    }
    if (token === '(') return this.closed({ type: 'group', inner: this.expression(1) });
    if (NUMBER.test(token)) return { type: 'number', value: Number(token) };
    if (/^`.+`$/s.test(token)) return { type: 'name', name: token.slice(1, -1) };
    if (!WORD.test(token)) {
      this.at--;
      return this.unexpected();
    }
    if (this.tokens[this.at] !== '(') return { type: 'name', name: token };
    this.at++;
    const inner = this.expression(1);
    return this.closed({ type: 'call', callee: token, inner, more: [...this.moreArguments()] });
  }

  private *moreArguments(): Generator<Call['more'][number]> {
    while (this.tokens[this.at] === ',') {
      const name = this.tokens[this.at + 2] === '=' ? this.tokens[this.at + 1] : undefined;
      this.at += name ? 3 : 1;
      yield { name, value: this.expression(1) };
    }
  }

  private closed(syntax: Syntax): Syntax {
    if (this.at === this.tokens.length) this.refuse('A closing parenthesis is missing.');
    if (this.tokens[this.at] !== ')') this.unexpected();
    this.at++;
    return syntax;
  }

  private unexpected(): never {
    const place = this.at > 0 ? `after '${this.tokens[this.at - 1]}'` : 'at the start';
    return this.refuse(
      `'${this.tokens[this.at]}' is not expected ${place}. Join names with an operator such as +, ` +
        'and put a name with spaces or punctuation in backticks: `cell type`.',
    );
  }
}

export function parseSyntax(text: string, refuse: Refuse): Syntax {
  const tokens = text.match(TOKEN) ?? [];
  if (tokens.length > MOST_TOKENS) refuse(`It has more than ${MOST_TOKENS} names and operators.`);
  return new Parser(tokens, refuse).whole();
}

/** With R's spacing, which shows in the names of coefficients. */
export function printSyntax(syntax: Syntax): string {
  switch (syntax.type) {
    case 'name':
      return backticked(syntax.name);
    case 'number':
      return String(syntax.value);
    case 'group':
      return `(${printSyntax(syntax.inner)})`;
    case 'call': {
      const more = syntax.more.map(({ name, value }) => {
        const text = printSyntax(value).replace(/^`(TRUE|FALSE)`$/, '$1');
        return name ? `, ${name} = ${text}` : `, ${text}`;
      });
      return `${syntax.callee}(${printSyntax(syntax.inner)}${more.join('')})`;
    }
    case 'sign':
      return syntax.operator + printSyntax(syntax.inner);
    case 'binary': {
      const space = '/^:'.includes(syntax.operator) ? '' : ' ';
      return [printSyntax(syntax.left), syntax.operator, printSyntax(syntax.right)].join(space);
    }
  }
}
