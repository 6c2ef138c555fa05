import { distance } from 'fastest-levenshtein';

const LONGEST_COMPARED = 60;

const sortLetters = (name: string): string => [...name].sort().join('');

/** The edit distance, but for slips of case and order, which count for less. */
function slips(name: string, candidate: string): number {
  const [typed, meant] = [name.toLowerCase(), candidate.toLowerCase()];
  const edits = distance(typed, meant);
  return edits === 2 && sortLetters(typed) === sortLetters(meant) ? 1 : edits;
}

/** A clause to append to a message, naming the candidate nearest to a misspelt name; '' when none is near. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  if (name.length > LONGEST_COMPARED) return '';
  let nearest: string | undefined;
  let least = Math.floor(name.length / 3) + 1;
  for (const candidate of candidates) {
    const count = slips(name, candidate);
    if (count < least && candidate !== name) [nearest, least] = [candidate, count];
  }
  return nearest === undefined ? '' : `; did you mean '${nearest}'?`;
}
