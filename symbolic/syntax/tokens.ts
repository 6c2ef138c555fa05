// Tokens, the scanner for plain text and Unicode, and errors that point at a place.
import { type ErrorCode, SojournError } from '../../exact/errors';
import { isName, normalizeName } from './names';

export interface Token {
  readonly kind: 'number' | 'name' | 'mark' | 'end';
  readonly text: string;
  /** The offset in the source. */
  readonly at: number;
  /** Whether a space comes before it. */
  readonly spaced?: boolean;
}

const EXCERPT_REACH = 30;

/** An error that names a place in the source and quotes its surroundings. */
export function errorAt(
  source: string,
  at: number,
  problem: string,
  advice = '',
  code: ErrorCode = 'invalid-input',
): SojournError {
  const [first, last] = [Math.max(at - EXCERPT_REACH, 0), at + EXCERPT_REACH];
  const excerpt = `${first > 0 ? '…' : ''}${source.slice(first, last)}${last < source.length ? '…' : ''}`;
  const place = at < source.length ? `character ${at + 1}` : 'the end';
  return new SojournError(code, `${problem} at ${place} of '${excerpt}'${advice}`.replace(/\p{Cc}/gu, ' '));
}

/** A word in quotes, cut when it is long. */
export const quote = (text: string): string =>
  `'${text.length > EXCERPT_REACH ? `${text.slice(0, EXCERPT_REACH)}…` : text}'`;

/** A token before it has a place. */
export type Piece = Pick<Token, 'kind' | 'text'>;

/** A sticky pattern and the tokens that its match stands for. `space` only separates tokens. */
export type Rule = readonly [RegExp, (match: RegExpExecArray) => readonly Piece[] | 'space' | undefined];

export const mark = (text: string): Piece => ({ kind: 'mark', text });
export const word = (text: string): Piece => ({ kind: 'name', text });

/** Applies the first rule that matches and gives a result, again and again. */
export function scan(source: string, rules: readonly Rule[], from = 0, to = source.length): Token[] {
  const tokens: Token[] = [];
  let spaced = false;
  for (let at = from; at < to;) {
    const { pieces, length } = matchRule(source, at, rules);
    if (pieces === 'space') spaced = true;
    else {
      for (const piece of pieces) {
        tokens.push({ ...piece, at, spaced });
        spaced = false;
      }
    }
    at += length;
  }
  return tokens;
}

function matchRule(
  source: string,
  at: number,
  rules: readonly Rule[],
): { pieces: readonly Piece[] | 'space'; length: number } {
  for (const [pattern, translate] of rules) {
    pattern.lastIndex = at;
    const match = pattern.exec(source);
    const pieces = match && translate(match);
    if (pieces) return { pieces, length: match[0].length };
  }
  const [character] = source.slice(at, at + 2);
  throw errorAt(source, at, `unexpected ${quote(character)}`);
}

const SPELLINGS: readonly (readonly [RegExp, string])[] = [
  [/\*\*/y, '^'],
  [/[−–‐‑]/y, '-'],
  [/[×·⋅∗∙]/y, '*'],
  [/[÷∕⁄]/y, '/'],
  [/<=|≤/y, '<='],
  [/>=|≥/y, '>='],
  [/!=|≠/y, '!='],
  [/==/y, '='],
];

/** Raised or lowered characters, as the tokens of their plain forms between two marks. */
const script = (text: string, before: string, after: string): Piece[] => [
  ...[...before].map(mark),
  ...scan(text.normalize('NFKD'), textRules),
  mark(after),
];

function greekName([text]: RegExpExecArray): Piece[] | undefined {
  const name = normalizeName(text);
  return isName(name) ? [word(name)] : undefined;
}

export const textRules: readonly Rule[] = [
  [/[\s\u200b\u2061\u2062]+/y, () => 'space'],
  [/(?:\d+(?:\.\d+|\.(?![.A-Za-z]))?|\.\d+)(?:[eE][+-]?\d+)?/y, ([text]) => [{ kind: 'number', text }]],
  [/[A-Za-z_]\w*[₀-₉]*/y, ([text]) => [word(normalizeName(text))]],
  [/[⁰¹²³⁴-⁹⁺⁻⁽⁾ⁿⁱᵏʲᵐᵗˢᴴ]+/y, ([text]) => script(text, '^(', ')')],
  [/[₀-₉₊₋ₙᵢⱼₖₘ]+/y, ([text]) => script(text, '[', ']')],
  // A Greek or an italic letter is a name by itself, so that λμ is a product.
  [/[\p{Script=Greek}µℓℎ\u{1d400}-\u{1d7cb}](?:_[A-Za-z\d]+|\d+|[₀-₉]+)?/uy, greekName],
  [/[½⅓⅔¼¾]/y, ([text]) => script(text, '(', ')')],
  [/∞/y, () => [word('inf')]],
  ...SPELLINGS.map(([pattern, text]): Rule => [pattern, () => [mark(text)]]),
  [/[-+*/^()[\]{},;:!<>=|√⌊⌋.]/y, ([text]) => [mark(text)]],
];
