// `--plot`: a figure as an SVG or a pgfplots file.
import { writeFile } from 'node:fs/promises';
import { extname } from 'node:path';
import { invalidInput } from '../../exact/errors';
import type { Query } from '../model/query';
import type { Answer } from '../output/answer';
import type { Figure, Scales } from '../output/plot/figure';
import { toPgfplots } from '../output/plot/pgfplots';
import { digitsFigure, tableFigure, type JudgedRow } from '../output/plot/tables';
import { toCells } from '../verify/sweep-table';

async function toSvg(figure: Figure): Promise<string> {
  const [{ drawFigure }, { DOMParser }] = await Promise.all([import('../output/plot/svg'), import('linkedom')]);
  // An XML document, so that text and attributes are escaped as an SVG file needs.
  const document = new DOMParser().parseFromString('<svg/>', 'image/svg+xml') as unknown as Document;
  const svg = drawFigure(figure, document);
  svg.setAttribute('xmlns', 'http://www.w3.org/2000/svg');
  svg.setAttribute('style', `${svg.getAttribute('style')}; background: white; color: #1b1f24`);
  return `${svg.outerHTML}\n`;
}

const writers = new Map<string, (figure: Figure) => string | Promise<string>>([
  ['.svg', toSvg],
  ['.tex', toPgfplots],
]);

function writerOf(file: string): (figure: Figure) => string | Promise<string> {
  const writer = writers.get(extname(file).toLowerCase());
  if (!writer) throw invalidInput(`a plot is written as .svg or .tex, but the file is ${file}`);
  return writer;
}

/** Refuses a file of an unknown kind before any work is done. */
export function checkPlotFile(file: string): void {
  writerOf(file);
}

async function writeFigure(file: string, figure: Figure): Promise<void> {
  const text = await writerOf(file)(figure);
  await writeFile(file, text).catch(({ code, message }: NodeJS.ErrnoException) => {
    throw invalidInput(`cannot write ${file}: ${code === 'ENOENT' ? 'there is no such folder' : message}`);
  });
}

export const writePlot = async (file: string, answer: Answer, query: Query, scales: Scales): Promise<void> =>
  writeFigure(file, tableFigure(toCells(answer), query, scales));

export const writeDigitsPlot = async (
  file: string,
  rows: readonly JudgedRow[],
  query: Query,
  scales: Scales,
): Promise<void> => writeFigure(file, digitsFigure(rows, query, scales));
