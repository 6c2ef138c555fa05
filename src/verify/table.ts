// A user's table of values: which column is which, and what each row says.
import Big from 'big.js';
import { invalidInput, SojournError } from '../../exact/errors';
import { looksNumeric, NumberReader } from '../model/files/numbers';
import { foldedName, headingName, readSheet, type Sheet, type SheetRow } from '../model/files/sheet';
import { type Content, quote, readings } from '../model/files/text';
import type { Row, Rows } from './batches';
import { readJsonSheet } from './json-sheet';

export interface TableRow extends Row {
  /** From 1, counting only the rows of data. */
  readonly row: number;
  /** A plain decimal with the digits that were written, or whatever else the cell holds. */
  readonly value: string;
  /** Why the row cannot be checked. */
  readonly fault?: string;
}

export interface Table extends Rows<TableRow> {
  readonly notes: readonly string[];
}

/** The symbols that need a column, and those that the query binds itself. */
export interface Symbols {
  readonly free: readonly string[];
  readonly bound: readonly string[];
}

interface Header {
  readonly row: SheetRow;
  /** The positions of the columns that bear each name. */
  readonly columns: ReadonlyMap<string, readonly number[]>;
}

const VALUE = 'value';
const TITLE_ROWS = 100;
const UNIT = /^(?!nan?$|n\/a$|-?inf)[[(]?(?:1\/(?=\D))?[^\p{N}#]*$/iu;
const FRACTION = /^[+-]?\d+\/\d+$/;

/** Letter case counts only where it tells two names apart, as K from k. */
function asHeader(row: SheetRow, names: readonly string[]): Header {
  const exact = row.cells.map(headingName);
  const folded = row.cells.map(foldedName);
  const positions = (name: string): number[] => {
    const same = [...exact.keys()].filter((column) => exact[column] === name);
    if (same.length > 0) return same;
    return [...folded.keys()].filter((column) => folded[column] === foldedName(name) && !names.includes(exact[column]));
  };
  return { row, columns: new Map(names.map((name) => [name, positions(name)])) };
}

const missingFrom = (header: Header, { free }: Symbols): string[] =>
  [...free, VALUE].filter((name) => header.columns.get(name)?.length === 0);

/** The first row that names every column, or else the one that comes nearest. */
function findHeader(sheet: Sheet, symbols: Symbols): Header {
  let best: Header | undefined;
  let tried = 0;
  for (const row of sheet) {
    const header = asHeader(row, [...symbols.free, ...symbols.bound, VALUE]);
    const missing = missingFrom(header, symbols).length;
    if (!best || missing === 0 || missing < missingFrom(best, symbols).length) best = header;
    // A comment may only describe the header that follows it.
    if ((missingFrom(best, symbols).length === 0 && !row.comment) || ++tried === TITLE_ROWS) break;
  }
  if (!best) throw invalidInput('the table is empty');
  return best;
}

function checkHeader(header: Header, symbols: Symbols): void {
  const missing = missingFrom(header, symbols);
  if (header.row.cells.every(looksNumeric)) {
    throw invalidInput(`the table has no header; add a first line that names its columns: ${missing.join(', ')}`);
  }
  if (missing.length > 0) {
    const found = `its header reads ${quote(header.row.cells.join(', '))}`;
    const remedy = missing.includes(VALUE)
      ? `it needs the columns ${[...symbols.free, VALUE].join(', ')}`
      : `add it, or bind it as in ${missing[0]}=1`;
    throw invalidInput(`the table has no column ${missing.join(', ')}: ${found}; ${remedy}`);
  }
  for (const [name, positions] of header.columns) {
    if (positions.length > 1) throw invalidInput(`the table has ${positions.length} columns named ${name}`);
    if (positions.length === 1 && symbols.bound.includes(name)) {
      throw invalidInput(`${name} is both a column of the table and bound in the query; drop one of them`);
    }
  }
}

const areUnits = ({ cells }: SheetRow): boolean => cells.length > 1 && cells.every((cell) => UNIT.test(cell));

/** The rows under the header, but for comments, a row of units, and the header's repeats in a file that was appended to. */
function* body(sheet: Sheet, { row: header }: Header): Generator<SheetRow> {
  for (const row of sheet) {
    if (row.line <= header.line || row.comment || (row.line === header.line + 1 && row.line > 1 && areUnits(row)))
      continue;
    if (!header.cells.every((cell, column) => cell === row.cells[column])) yield row;
  }
}

/** R's write.table and pandas' to_string number the rows in a first column that has no heading. */
function hasRowNames(rows: Iterable<SheetRow>, width: number): boolean {
  const seen = new Set<string>();
  for (const { cells } of rows) {
    if (cells.length !== width + 1 || !/^\d+$/.test(cells[0]) || seen.has(cells[0])) return false;
    seen.add(cells[0]);
  }
  return true;
}

function readCells(cells: ReadonlyMap<string, string>, numbers: NumberReader): Omit<TableRow, 'row'> {
  let fault: string | undefined;
  const read = (name: string, cell: string): string => {
    try {
      const number = numbers.read(cell) ?? (FRACTION.test(cell) ? cell : undefined);
      if (number === undefined && name !== VALUE)
        fault ??= `${name} is ${cell ? `${quote(cell)}, not a number` : 'empty'}`;
      // NumPy writes the order 2 as 2.000000000000000000e+00.
      return number && name !== VALUE && /[.e]/i.test(number) ? new Big(number).toString() : (number ?? cell);
    } catch (error) {
      if (!(error instanceof SojournError)) throw error;
      fault ??= `${name}: ${error.message}`;
      return cell;
    }
  };
  const { value, ...set } = Object.fromEntries([...cells].map(([name, cell]) => [name, read(name, cell)]));
  return { set, value, fault };
}

function toTable(sheet: Sheet, header: Header, symbols: Symbols): Table {
  checkHeader(header, symbols);
  const width = header.row.cells.length;
  const shift = hasRowNames(body(sheet, header), width) ? 1 : 0;
  const used = [...header.columns].flatMap(([name, positions]) => positions.map((column) => ({ name, column })));
  const pick = (row: SheetRow): Map<string, string> =>
    new Map(used.map(({ name, column }) => [name, row.cells[column + shift] ?? '']));

  const numbers = new NumberReader();
  let length = 0;
  for (const row of body(sheet, header)) {
    for (const cell of pick(row).values()) numbers.observe(cell);
    length++;
  }
  if (length === 0) throw invalidInput('the table has a header but no rows');
  const unused = header.row.cells.filter((cell, position) => cell && !used.some(({ column }) => column === position));
  return {
    length,
    notes: [
      ...(shift > 0 ? ['each row has one cell more than the header, so its first is taken as its number'] : []),
      ...(unused.length > 0 ? [`columns that the query does not use: ${unused.map(quote).join(', ')}`] : []),
    ],
    *[Symbol.iterator](): Generator<TableRow> {
      let count = 0;
      for (const row of body(sheet, header)) {
        const read = readCells(pick(row), numbers);
        const long =
          row.cells.length > width + shift ? `it has ${row.cells.length} cells, and the header ${width}` : undefined;
        yield { ...read, row: ++count, fault: row.fault ?? long ?? read.fault };
      }
    },
  };
}

export const tableOfSheet = (sheet: Sheet, symbols: Symbols): Table =>
  toTable(sheet, findHeader(sheet, symbols), symbols);

/** Reads CSV, TSV, JSON or JSON Lines. Of the legacy code pages, it takes the one in which the header makes sense. */
export function readTable(content: Content, symbols: Symbols): Table {
  let first: { sheet: Sheet; header: Header } | undefined;
  for (const text of readings(content)) {
    const sheet = /^\s*(?:\{|\[\s*[[\]{])/.test(text) ? readJsonSheet(text) : readSheet(text);
    const header = findHeader(sheet, symbols);
    if (missingFrom(header, symbols).length === 0) return toTable(sheet, header, symbols);
    first ??= { sheet, header };
  }
  if (!first) throw invalidInput('the file is in no known encoding; save it as UTF-8');
  return toTable(first.sheet, first.header, symbols);
}
