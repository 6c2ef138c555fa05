// Files in PRISM's modelling language. Their text is the model, which is read with the query.
import { CONTINUOUS_TYPES, OTHER_TYPES } from '../prism/parse';

const EXTENSION = /\.(?:sm|pm|nm|prism)$/i;
const TYPES = [...CONTINUOUS_TYPES, ...OTHER_TYPES].join('|');
const DECLARATION = String.raw`(?:const|formula|global|module)\s+\w+\s*[\w=:;[]|label\s*"`;
const START = new RegExp(String.raw`^\s*(?:(?:${TYPES})\s+)?(?:${DECLARATION})`);
const KEYWORD = new RegExp(String.raw`\b(?:${TYPES}|const|formula|global|module|label|rewards)\b`);

/** By a declaration at its start, or by its extension unless it has numbers and no keyword, as a table has. */
export function isPrismProgram(name: string, head: string): boolean {
  const code = head.replace(/\/\/.*/g, '');
  return START.test(code) || (EXTENSION.test(name) && (KEYWORD.test(code) || !/\d/.test(code)));
}
