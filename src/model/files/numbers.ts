// Numbers as programs and spreadsheets write them in a cell.
import { invalidInput } from '../../../exact/errors';
import { quote } from './text';

export type DecimalMark = '.' | ',';

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const SPELLINGS: Readonly<Record<DecimalMark, RegExp>> = {
  '.': /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[, ']\d{3})+)(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i,
  ',': /^[+-]?(?:(?:\d+|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,\d+)?|,\d+)(?:e[+-]?\d+)?$/i,
};
const FULL_WIDTH_OFFSET = 0xfee0;

/**
 * In plain ASCII: full-width digits, typeset minus signs, spaces and powers of ten, Fortran's D exponent,
 * NumPy's np.float64(…), and a complex number whose imaginary part is 0.
 */
const toAscii = (cell: string): string =>
  cell
    .replace(/[\uFF01-\uFF5E]/g, (wide) => String.fromCharCode(wide.charCodeAt(0) - FULL_WIDTH_OFFSET))
    .replace(/\u2212/g, '-')
    .replace(/\u2019/g, "'")
    .replace(/\s/g, ' ')
    .replace(/^np\.(?:float|int|complex)\d+\((.*)\)$/, '$1')
    .replace(/^\(?([^()]*\d) ?[+-] ?0(?:\.0*)?(?:e\+0+)?[ij]\)?$/, '$1')
    .replace(/ ?(?:[×·]|\\times|\\cdot) ?10\^\{?([+-]?\d+)\}?$/, 'e$1')
    .replace(/(?<=\d)d(?=[+-]\d+$)/i, 'e');

function readWith(mark: DecimalMark, text: string): string | undefined {
  if (!SPELLINGS[mark].test(text)) return undefined;
  return mark === '.' ? text.replace(/[+, ']/g, '') : text.replace(/[+. ']/g, '').replace(',', '.');
}

export const looksNumeric = (cell: string): boolean => SPELLINGS['.'].test(cell) || SPELLINGS[','].test(cell);

/** Learns a file's decimal mark from its cells, and then reads them. */
export class NumberReader {
  private readonly marks = new Set<DecimalMark>();

  observe(cell: string): void {
    const [point, comma] = [SPELLINGS['.'].test(cell), SPELLINGS[','].test(cell)];
    if (point !== comma) this.marks.add(point ? '.' : ',');
  }

  /** The cell as a plain decimal with the same digits; undefined when it is no number. Throws when it could be two. */
  read(cell: string): string | undefined {
    if (!this.marks.has(',') && PLAIN.test(cell)) return cell.replace(/^\+/, '');
    const text = toAscii(cell);
    const [point, comma] = [readWith('.', text), readWith(',', text)];
    if (point === undefined || comma === undefined || point === comma) return point ?? comma;
    if (this.marks.size === 1) return this.marks.has('.') ? point : comma;
    if (this.marks.size === 0 && !text.includes(',')) return point;
    throw invalidInput(`${quote(cell)} may be ${point} or ${comma}; write it without a thousands separator`);
  }
}
