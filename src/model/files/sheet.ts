// Delimited text as rows of cells.
import { parse } from 'csv-parse/browser/esm/sync';
import { normalizeName } from '../../../symbolic/syntax/read';
import { looksNumeric } from './numbers';

export interface SheetRow {
  /** From 1, as a spreadsheet numbers it. */
  readonly line: number;
  /** Trimmed, and without empty cells at the end. */
  readonly cells: readonly string[];
  /** After `#` or `%`, which is also how NumPy and Octave write a header. */
  readonly comment?: boolean;
  /** Why the row could not be split into cells. */
  readonly fault?: string;
}

/** It may be read more than once. */
export type Sheet = Iterable<SheetRow>;

const DELIMITERS = ['\t', ';', '|', ',', ' '];
const SAMPLE_LINES = 200;
const BLOCK_LENGTH = 1 << 16;
// A spreadsheet's error value, such as #N/A, #DIV/0! or ####, is a cell and not a comment.
const COMMENT = /^(?:#(?!N\/A|NV\b|[A-Z/0]+[!?])|%)+\s*/;
const RULE = /^:?-{3,}:?$/;

/** Of the delimiters that most lines have, the one that cuts them into the most numbers and the least else. */
function findDelimiter(text: string): string {
  const declared = /^"?sep=(.)"?\n/i.exec(text);
  if (declared && DELIMITERS.includes(declared[1])) return declared[1];
  const lines = text
    .slice(0, BLOCK_LENGTH)
    .split('\n', SAMPLE_LINES)
    .filter((line) => line.trim() && !COMMENT.test(line))
    .map((line) => line.replace(/"[^"]*"/g, '0').trim());
  const numeric = lines.filter((line) => line.split(/[\s;|,]/).filter(looksNumeric).length > 1);
  const sample = numeric.length > 0 ? numeric : lines;
  const score = (delimiter: string): number =>
    sample
      .flatMap((line) => line.split(delimiter).map((cell) => cell.trim()))
      .reduce((total, cell) => total + (cell ? (looksNumeric(cell) ? 1 : -1) : 0), 0);
  const common = DELIMITERS.filter((mark) => 2 * sample.filter((line) => line.includes(mark)).length >= sample.length);
  return common.sort((left, right) => score(right) - score(left))[0] ?? ',';
}

/** Pieces of the text that end at line ends outside quotes, so that a long file is never held as cells. */
function* blocks(text: string): Generator<string> {
  let start = 0;
  let quotes = 0;
  for (let from = 0; from < text.length;) {
    const end = text.indexOf('\n', from + BLOCK_LENGTH) + 1 || text.length;
    quotes += text.slice(from, end).split('"').length - 1;
    from = end;
    if (quotes % 2 === 1 && end < text.length) continue;
    yield text.slice(start, end);
    start = end;
  }
}

function split(text: string, delimiter: string): string[][] | undefined {
  const aligned = delimiter === ' ' ? text.replace(/[ \t]+/g, ' ').replace(/^ /gm, '') : text;
  // Without quotes there is nothing to parse, and splitting is ten times as fast.
  if (!text.includes('"')) return lines(aligned).map((line) => line.split(delimiter));
  try {
    return parse(aligned, { delimiter, record_delimiter: '\n', relax_column_count: true, trim: delimiter !== ' ' });
  } catch {
    return undefined;
  }
}

const lines = (text: string): string[] => text.replace(/\n$/, '').split('\n');

/** A stray quote spoils only its own line. */
const splitBlock = (block: string, delimiter: string): string[][] =>
  split(block, delimiter) ?? lines(block).map((line) => split(line, delimiter)?.[0] ?? line.split(delimiter));

function toRow(record: readonly string[], line: number, delimiter: string): SheetRow {
  let cells = record.map((cell) => cell.trim());
  const comment = COMMENT.test(cells[0]) && !(cells.length > 1 && /^#{3,}$/.test(cells[0]));
  if (comment) {
    cells[0] = cells[0].replace(COMMENT, '');
    // The header of numpy.savetxt is free text, so its delimiter need not be that of the rows.
    if (cells.length === 1 || delimiter === ' ') cells = cells.join(' ').match(/[^\s,;]+/g) ?? [];
  }
  if (comment && cells[0]?.endsWith(':')) cells.shift();
  while (cells.at(-1) === '') cells.pop();
  return { line, cells, comment };
}

/** The body of the first `tabular` or `longtable`, with one row on each line and without its rules. */
function latexRows(text: string): string | undefined {
  const [, environment] = text.split(/\\(?:begin|end)\{(?:tabular|longtable)\}/, 2);
  return environment
    ?.replace(/^(?:\[\w\])?\{(?:[^{}]|\{[^{}]*\})*\}/, '')
    .replace(/(?<!\\)%.*|\\(?:(?:top|mid|bottom)rule|hline|addlinespace)|\\[,;!]|\$/g, '')
    .replace(/\s+/g, ' ')
    .replace(/\\\\(?:\[\w*\])?/g, '\n');
}

/** The rows that are not empty, whichever of the usual delimiters the text has. */
export function readSheet(given: string): Sheet {
  const latex = latexRows(given);
  const [text, delimiter] = latex === undefined ? [given, findDelimiter(given)] : [latex, '&'];
  return {
    *[Symbol.iterator](): Generator<SheetRow> {
      let line = 0;
      for (const block of blocks(text)) {
        for (const record of splitBlock(block, delimiter)) {
          const row = toRow(record, ++line, delimiter);
          if (row.cells.some((cell) => cell && !RULE.test(cell))) yield row;
        }
      }
    },
  };
}

/** A column's heading as a name: `$\lambda$`, `λ (1/s)` and Python's `lamda` are all `lambda`. */
export function headingName(heading: string): string {
  const bare = heading
    .normalize('NFKC')
    .replace(/\s+[([][^([]*$/, '')
    .replace(/[\s$\\{}]/g, '');
  return normalizeName(bare).replace(/^(?:lamda|lambda_)$/i, 'lambda');
}

/** Capital Greek letters are lowered before they are named. */
export const foldedName = (heading: string): string => headingName(heading.toLowerCase());
