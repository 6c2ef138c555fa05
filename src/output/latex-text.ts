// Words in LaTeX. Whatever a user wrote stays text.
import { normalizeName } from '../../symbolic/syntax/names';

const SPECIAL = new Map([
  ['\\', '\\textbackslash{}'],
  ['^', '\\textasciicircum{}'],
  ['~', '\\textasciitilde{}'],
  ['<', '$<$'],
  ['>', '$>$'],
  ['|', '$|$'],
  ['∞', '$\\infty$'],
  ['≤', '$\\le$'],
  ['≥', '$\\ge$'],
  ['≠', '$\\ne$'],
  ['→', '$\\to$'],
  ['×', '$\\times$'],
  ['…', '\\dots{}'],
  ['−', '$-$'],
  ['–', '--'],
  ['’', "'"],
]);

/** pdflatex stops at a character that it has no glyph for, so the result is ASCII. */
export const escapeLatex = (text: string): string =>
  text.replace(/[^A-Za-z\d .,:;!?()[\]'/+*=-]/gu, (character) => {
    if ('#$%&_{}'.includes(character)) return `\\${character}`;
    const plain = normalizeName(character)
      .normalize('NFD')
      .replace(/\p{Mark}/gu, '');
    return SPECIAL.get(character) ?? (/\s/.test(character) ? ' ' : /^[A-Za-z\d]+$/.test(plain) ? plain : '?');
  });
