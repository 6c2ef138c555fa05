// Models that come as delimited text: a table of birth and death rates, a list of transitions, or a generator.
import { invalidInput, SojournError } from '../../../exact/errors';
import type { ModelInput } from '../query';
import { looksNumeric, NumberReader } from './numbers';
import { foldedName, readSheet, type SheetRow } from './sheet';
import { quote } from './text';

export interface ModelFile {
  readonly model: ModelInput;
  /** What was left out of the file. */
  readonly notes: readonly string[];
}

const HEADINGS = {
  state: /^(?:n|i|k|state)$/,
  birth: /^(?:births?|arrivals?|lambda)[_.-]?(?:rates?|n|i|k)?$/,
  death: /^(?:deaths?|service|mu)[_.-]?(?:rates?|n|i|k)?$/,
  from: /^(?:from|source)$/,
  to: /^(?:to|target)$/,
  rate: /^rate$/,
};
// These would otherwise be read as symbols.
const MISSING = /^(?:|-|n\/?a|nan|null|none|missing|#.*)$/i;
const INFINITE = /^[+-]?(?:inf|infinity|∞)$/i;
const LABEL = /^[\p{L}_][\p{L}\d_ .]*$/u;

const columnOf = (row: SheetRow, heading: keyof typeof HEADINGS): number =>
  row.cells.findIndex((cell) => HEADINGS[heading].test(foldedName(cell)));

/** The cells of the rows of a model, as numbers or expressions. */
class Cells {
  private readonly numbers = new NumberReader();

  constructor(readonly rows: readonly SheetRow[]) {
    for (const row of rows) for (const cell of row.cells) this.numbers.observe(cell);
  }

  rate(row: SheetRow, column: number): string {
    const cell = row.cells[column] ?? '';
    try {
      if (MISSING.test(cell) || INFINITE.test(cell))
        throw invalidInput(`${quote(cell)} is not a rate; write 0 for none`);
      const number = this.numbers.read(cell);
      // The reader of expressions would take "about 2" for a product.
      if (number === undefined && /^\p{L}+\.? +[\d.,]+$/u.test(cell))
        throw invalidInput(`${quote(cell)} is not a rate`);
      return number ?? cell;
    } catch (error) {
      throw error instanceof SojournError
        ? invalidInput(`line ${row.line}, column ${column + 1}: ${error.message}`)
        : error;
    }
  }

  state(row: SheetRow, column: number): number {
    const cell = row.cells[column] ?? '';
    const state = Number(this.numbers.read(cell));
    if (Number.isSafeInteger(state) && state >= 0) return state;
    throw invalidInput(`line ${row.line}, column ${column + 1}: ${quote(cell)} is not a state`);
  }

  isNone(row: SheetRow, column: number): boolean {
    const cell = row.cells[column] ?? '';
    return MISSING.test(cell) || /^-?[0.]+(?:e.*)?$/i.test(this.numbers.read(cell) ?? '');
  }
}

function bodyUnder(header: SheetRow, rows: readonly SheetRow[]): Cells {
  const body = rows.filter((row) => row.line > header.line && !row.comment);
  if (body.length === 0) throw invalidInput(`no rows follow the header on line ${header.line}`);
  const long = body.find((row) => row.cells.length > header.cells.length);
  if (long)
    throw invalidInput(`line ${long.line} has ${long.cells.length} cells, and the header ${header.cells.length}`);
  return new Cells(body);
}

function inStateOrder(cells: Cells, column: number): SheetRow[] {
  const rows = cells.rows.toSorted((left, right) => cells.state(left, column) - cells.state(right, column));
  const gap = rows.findIndex((row, index) => cells.state(row, column) !== index);
  if (gap < 0) return rows;
  const { line, cells: found } = rows[gap];
  throw invalidInput(`line ${line}: expected the state ${gap}, not ${found[column]}; list each state from 0 once`);
}

/** One row for each of the states 0, 1, …, K. */
function readRates(header: SheetRow, cells: Cells): ModelFile {
  const [state, birth, death] = [columnOf(header, 'state'), columnOf(header, 'birth'), columnOf(header, 'death')];
  const rows = state < 0 ? cells.rows : inStateOrder(cells, state);
  const last = rows.length - 1;
  const notes = [
    ...(cells.isNone(rows[0], death) ? [] : [`the death rate ${rows[0].cells[death]} at state 0 is taken as 0`]),
    ...(cells.isNone(rows[last], birth)
      ? []
      : [`the birth rate ${rows[last].cells[birth]} at the last state is taken as 0`]),
  ];
  if (state < 0 && !cells.isNone(rows[0], death)) {
    throw invalidInput(
      `line ${rows[0].line}: the death rate ${quote(rows[0].cells[death])} may be that of state 0 or of state 1; ` +
        'add a column n with the states',
    );
  }
  const model = {
    birth: rows.slice(0, last).map((row) => cells.rate(row, birth)),
    death: rows.slice(1).map((row) => cells.rate(row, death)),
  };
  return { model, notes };
}

function readTransitions(header: SheetRow, cells: Cells): ModelFile {
  const [from, to, rate] = [columnOf(header, 'from'), columnOf(header, 'to'), columnOf(header, 'rate')];
  const listed = cells.rows.map(
    (row) => [cells.state(row, from), cells.state(row, to), cells.rate(row, rate)] as const,
  );
  const states = listed.reduce((highest, [source, target]) => Math.max(highest, source, target), 0) + 1;
  return { model: { states, transitions: listed }, notes: [] };
}

/** Names, or the numbers 0, 1, … or 1, 2, …: a row of a generator is neither, since its sum is 0. */
const areLabels = (cells: readonly string[]): boolean =>
  cells.every((cell) => LABEL.test(cell) && !MISSING.test(cell)) ||
  (cells.length > 1 && [0, 1].some((first) => cells.every((cell, index) => cell === `${first + index}`)));

/** A square matrix, perhaps under titles and a row of labels, and perhaps beside a column of labels. */
function readGenerator(sheet: readonly SheetRow[]): ModelFile {
  const all = sheet.filter((row) => !row.comment);
  const width = all.reduce((widest, row) => Math.max(widest, row.cells.length), 0);
  const hasCorner = ([corner, ...rest]: readonly string[]): boolean =>
    corner === '' || (LABEL.test(corner) && areLabels(rest));
  const isHeading = ({ cells }: SheetRow): boolean => cells.length < width || areLabels(cells) || hasCorner(cells);
  const top = all.findIndex((row) => !isHeading(row));
  const rows = top < 0 ? [] : all.slice(top);
  const labelled = rows.length === width - 1 && areLabels(rows.map((row) => row.cells[0]));
  if (rows.length === 0 || (rows.length !== width && !labelled)) {
    throw invalidInput(
      `found ${rows.length} full rows of ${width} cells: expected a square generator, ` +
        'or a table with the columns n, birth, death or from, to, rate',
    );
  }
  const cells = new Cells(rows);
  const generator = rows.map((row) => rows.map((_, column) => cells.rate(row, column + (labelled ? 1 : 0))));
  return { model: { generator }, notes: [] };
}

export function readRateTable(text: string): ModelFile {
  const rows = [...readSheet(text)];
  // A row of a generator may hold lambda and mu too, but it has a minus sign on its diagonal.
  const candidates = rows.filter(
    ({ cells }) => !cells.every(looksNumeric) && !cells.some((cell) => cell.startsWith('-')),
  );
  const headed = (...headings: (keyof typeof HEADINGS)[]): SheetRow | undefined =>
    candidates.find((row) => headings.every((heading) => columnOf(row, heading) >= 0));
  const rates = headed('birth', 'death');
  if (rates) return readRates(rates, bodyUnder(rates, rows));
  const transitions = headed('from', 'to', 'rate');
  return transitions ? readTransitions(transitions, bodyUnder(transitions, rows)) : readGenerator(rows);
}
