import { type ErrorCode, hasCode, type SojournError } from '../../exact/errors';
import { limits } from '../../exact/limits';
import { errorAt, quote, type Token } from './tokens';

const OPENING = new Set(['(', '[', '{']);
const CLOSING = new Set([')', ']', '}']);

/** Each sum or integral looks ahead for its variable, so long ones inside each other take quadratic time. */
const MOST_FAR_LOOKS = 20 * limits.expressionLength;
const NEAR = 3;

/** By how much a token changes the depth of brackets. */
export const depthChange = ({ text }: Token): number => Number(OPENING.has(text)) - Number(CLOSING.has(text));

/** A place in a list of tokens. Past the last of them stands an `end` token. */
export class Cursor {
  /** The tokens still to read, last first. */
  private readonly rest: Token[];
  private depth = 0;
  private farLooks = 0;
  /** The token taken last. */
  previous?: Token;

  constructor(
    private readonly source: string,
    tokens: readonly Token[],
    end = source.length,
  ) {
    this.rest = [{ kind: 'end', text: '', at: end }, ...tokens.toReversed()];
  }

  peek(ahead = 0): Token {
    if (ahead > NEAR && ++this.farLooks > MOST_FAR_LOOKS)
      throw this.error(this.peek(), 'too much nesting', '', 'limit');
    return this.rest[Math.max(this.rest.length - 1 - ahead, 0)];
  }

  sees(text: string, ahead = 0): boolean {
    return this.peek(ahead).text === text;
  }

  take(): Token {
    const token = this.peek();
    if (token.kind !== 'end') this.previous = this.rest.pop();
    return token;
  }

  /** Puts other tokens in place of the `count` that start `ahead`. */
  replace(ahead: number, count: number, tokens: readonly Token[]): void {
    this.rest.splice(this.rest.length - ahead - count, count, ...tokens.toReversed());
  }

  accept(text: string): boolean {
    const found = this.sees(text);
    if (found) this.take();
    return found;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`'${text}'`);
  }

  /** How far ahead a token first passes the test, outside any inner bracket and within the present one. */
  find(test: (token: Token, ahead: number) => boolean, start = 0): number | undefined {
    for (let ahead = start, depth = 0; depth >= 0 && this.peek(ahead).kind !== 'end'; ahead++) {
      if (depth === 0 && test(this.peek(ahead), ahead)) return ahead;
      depth += depthChange(this.peek(ahead));
    }
    return undefined;
  }

  /** Reads something one level deeper, within the limit on nesting. */
  nested<T>(read: () => T): T {
    if (++this.depth > limits.nesting) {
      throw this.error(this.peek(), `more than ${limits.nesting} levels of nesting`, '', 'limit');
    }
    const result = read();
    this.depth--;
    return result;
  }

  /** Runs a step of arithmetic, and lays its refusal at the token's place. */
  blame<T>(token: Token, step: () => T): T {
    try {
      return step();
    } catch (error) {
      if (!hasCode(error, 'undefined', 'limit')) throw error;
      throw this.error(token, error.message, '', error.code === 'limit' ? 'limit' : 'invalid-input');
    }
  }

  error(token: Token, problem: string, advice?: string, code?: ErrorCode): SojournError {
    return errorAt(this.source, token.at, problem, advice, code);
  }

  unexpected(wanted: string): SojournError {
    const token = this.peek();
    const found = token.kind === 'end' ? '' : `, not ${quote(token.text)},`;
    return this.error(token, `expected ${wanted}${found}`);
  }
}
