import { invalidInput } from '../../../exact/errors';

/** A file's bytes, or its text when that is already decoded. */
export type Content = string | Uint8Array;

// Western first, then the code pages that have Greek letters.
const CODE_PAGES = ['windows-1252', 'windows-1253', 'shift_jis', 'gbk', 'big5', 'euc-kr'];

const BINARY_FORMATS: readonly (readonly [string, string])[] = [
  ['PK\x03\x04', 'a workbook or a zip archive'],
  ['\xd0\xcf\x11\xe0', 'an Excel workbook'],
  ['\x93NUMPY', 'a NumPy array'],
  ['MATLAB 5.0', 'a MAT-file'],
  ['MATLAB 7.3', 'a MAT-file'],
  ['\x1f\x8b', 'compressed'],
  ['PAR1', 'a Parquet file'],
];

/** UTF-16 shows by its byte-order mark, or by the zero half of each ASCII character. */
function wideEncoding([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return undefined;
}

function decode(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** One kind of line end, and no code fence from the page that the text was copied from. */
function clean(text: string): string {
  const cleaned = text
    .replace(/^\uFEFF/, '')
    .replace(/\r\n?/g, '\n')
    .replace(/^```.*$/gm, '');
  if (!cleaned.trim()) throw invalidInput('the file is empty');
  if (cleaned.includes('\0')) throw invalidInput('the file is not text; save it as CSV or JSON');
  return cleaned;
}

/** The texts that a file may hold, likeliest first. There are several only when it is in a legacy code page. */
export function* readings(content: Content): Generator<string> {
  if (typeof content === 'string') return yield clean(content);
  const start = String.fromCharCode(...content.subarray(0, 16));
  const format = BINARY_FORMATS.find(([signature]) => start.startsWith(signature));
  if (format) throw invalidInput(`the file is ${format[1]}; save it as CSV or JSON`);
  const unicode = decode(content, wideEncoding(content) ?? 'utf-8');
  if (unicode !== undefined) return yield clean(unicode);
  for (const page of CODE_PAGES) {
    const text = decode(content, page);
    if (text !== undefined) yield clean(text);
  }
}

export function readText(content: Content): string {
  const [text] = readings(content);
  return text;
}

/** Users' text as a message quotes it. */
export const quote = (text: string): string => JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
