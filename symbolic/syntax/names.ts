// The names of symbols. They are plain ASCII words, so no output format has anything in them to escape.

const SMALL_GREEK =
  'alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma tau upsilon phi chi psi omega';

const capitalize = (word: string): string => word[0].toUpperCase() + word.slice(1);

/** The name of each Greek letter. Unicode lists the alphabet in order, with the final sigma before sigma. */
const greekLetters = new Map(
  SMALL_GREEK.split(' ').flatMap((name, place): [string, string][] => {
    const letter = String.fromCodePoint(0x3b1 + place);
    return [
      [letter, name],
      [letter.toUpperCase(), capitalize(name)],
    ];
  }),
);

const greekNames = new Set(greekLetters.values());

export const isGreek = (name: string): boolean => greekNames.has(name);

export const isName = (text: string): boolean => /^[A-Za-z_]\w*$/.test(text);

/** Spells out Greek letters and subscript digits: `λ` is `lambda`, and `μ₁` is `mu_1`. */
export const normalizeName = (name: string): string =>
  name
    .replace(/[₀-₉]+/g, '_$&')
    .normalize('NFKC')
    .replace(/\p{Script=Greek}/gu, (letter) => greekLetters.get(letter) ?? letter);

/** `mu2` and `mu_2` both have the stem `mu` and the subscript `2`. */
export function splitName(name: string): { stem: string; subscript?: string } {
  const match = /^([A-Za-z]+)(?:_([A-Za-z\d]+)|(\d+))$/.exec(name);
  return match ? { stem: match[1], subscript: match[2] ?? match[3] } : { stem: name };
}

/** Whether a name is one Latin or Greek letter, with or without a subscript. */
export function isLetter(name: string): boolean {
  const { stem } = splitName(name);
  return /^[A-Za-z]$/.test(stem) || isGreek(stem);
}
