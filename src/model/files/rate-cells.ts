// The cells of a model's table, as rates and states.
import { invalidInput, SojournError } from '../../../exact/errors';
import type { ModelInput } from '../query';
import { NumberReader } from './numbers';
import type { Sheet, SheetRow } from './sheet';
import { detached, quote } from './text';

export interface ModelFile {
  readonly model: ModelInput;
  /** What was left out of the file, or taken to be so. */
  readonly notes: readonly string[];
}

// All these would otherwise be read as expressions.
export const MISSING = /^(?:|[-–—]|n\/?a|<na>|nan|null|none|missing|#.*)$/i;
const NO_RATE =
  /^(?:[+-]?(?:inf|infinity|∞)|true|false|\.\.\.|…|\p{L}+\.? +[\d.,]+|(?:about|approx\.?|ca\.) +-[\d.,]+)$/iu;
const MONTH =
  '(?:jan(?:uary?)?|feb(?:ruary?)?|mar(?:ch)?|apr(?:il)?|may|ju[nl][eiy]?|aug(?:ust)?|sept?(?:ember)?|oct(?:ober)?|(?:nov|dec)(?:ember)?)';
const DATE = new RegExp(
  String.raw`^(?:\d\d?([/.-])\d\d?\1(?:\d\d|\d{4})|\d{4}([/.-])\d\d?\2\d\d?|\d\d?[ /.-]+${MONTH}(?:[ /-]\d+)?|${MONTH}[/-]\d+|\d\d?:\d\d)(?:[ T]?\d?\d?:\d\d.*)?$`,
  'i',
);
const WITH_UNIT =
  /^[\d.,]+ ?(?:per .*|(?:1? ?\/ ?)?(?:secs?|seconds?|mins?|minutes?|hrs?|hours?|days?|weeks?|years?|hz))$/i;
const PADDED = /^0+[1-9]/;
const MOST_SHARED = 100_000;

/** Reads each distinct text once, so that the equal rates of a long file are one string. */
export function sharing(read: (text: string) => string): (text: string) => string {
  const known = new Map<string, string>();
  return (text) => {
    let rate = known.get(text);
    if (rate !== undefined) return rate;
    if (known.size === MOST_SHARED) known.clear();
    const copy = detached(text);
    known.set(copy, (rate = read(copy)));
    return rate;
  };
}

export class RateCells {
  private readonly numbers: NumberReader;
  private readonly read = sharing((cell) => this.toRate(cell));
  /** Whether a leading 0 may be a decimal place. One in the first rate of a row shows that the file pads its numbers. */
  private readonly mayBeDecimals: boolean;

  /** It learns the decimal mark from the given columns, or if they do not tell, from the others. */
  constructor(sheet: Sheet, rows: Iterable<SheetRow>, columns: readonly number[]) {
    this.numbers = new NumberReader(sheet.delimiter);
    this.mayBeDecimals = sheet.hasBareCommas === true;
    const first = columns.reduce((least, column) => Math.min(least, column), Infinity);
    for (const { line, cells, fault } of rows) {
      if (fault)
        throw invalidInput(fault.startsWith('it ') ? `line ${line}${fault.slice(2)}` : `line ${line}: ${fault}`);
      for (const column of columns) this.numbers.observe(cells[column] ?? '');
      this.mayBeDecimals &&= !PADDED.test(cells[first] ?? '');
    }
    if (!this.numbers.isUndecided) return;
    for (const { cells } of rows) for (const cell of cells) if (/[.,]/.test(cell)) this.numbers.observe(cell, 'other');
  }

  get notes(): string[] {
    return this.numbers.notes;
  }

  /** A number or an expression. */
  rate(row: SheetRow, column: number): string {
    try {
      return this.read(row.cells[column] ?? '');
    } catch (error) {
      if (!(error instanceof SojournError)) throw error;
      throw invalidInput(`line ${row.line}, column ${column + 1}: ${error.message}`);
    }
  }

  /** Undefined unless the cell is a whole number ≥ 0. */
  state(row: SheetRow, column: number): number | undefined {
    const cell = row.cells[column] ?? '';
    const state = Number(/^\d+$/.test(cell) ? cell : this.numbers.read(cell, 'state'));
    return Number.isSafeInteger(state) && state >= 0 ? state : undefined;
  }

  isNone(row: SheetRow, column: number): boolean {
    const cell = row.cells[column] ?? '';
    if (MISSING.test(cell)) return true;
    return !NO_RATE.test(cell) && /^-?[0.]+(?:e[+-]?\d+)?$/i.test(this.rate(row, column));
  }

  private toRate(cell: string): string {
    if (MISSING.test(cell)) throw invalidInput(`${quote(cell)} is not a rate; write 0 for none`);
    if (this.mayBeDecimals && PADDED.test(cell))
      throw invalidInput(`${quote(cell)} looks like the digits after a decimal comma; write a decimal point`);
    const number = this.numbers.read(cell);
    if (number !== undefined) return number;
    if (DATE.test(cell))
      throw invalidInput(
        `${quote(cell)} is a date or a time, not a rate; a spreadsheet may have made it of a fraction`,
      );
    if (WITH_UNIT.test(cell)) throw invalidInput(`${quote(cell)} has a unit; put the unit in the heading`);
    if (NO_RATE.test(cell)) throw invalidInput(`${quote(cell)} is not a rate`);
    return cell;
  }
}

/** Says which state each label stands for. */
export function numberingNote(labels: readonly string[]): string {
  const pairs = labels.slice(0, 8).map((label, state) => `${quote(label)} is ${state}`);
  return `the states count from 0: ${pairs.join(', ')}${labels.length > pairs.length ? ', …' : ''}`;
}
