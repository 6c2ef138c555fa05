import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { writePlot } from '../../src/cli/plot';
import type { Query } from '../../src/model/query';
import type { ScalarAnswer, TableAnswer } from '../../src/output/answer';
import { logTicks, readNumber } from '../../src/output/plot/axes';
import { hasBand, legendOf } from '../../src/output/plot/figure';
import { digitsFigure, tableFigure } from '../../src/output/plot/tables';

const exact = (value: string | number): ScalarAnswer => ({ kind: 'exact', value: `${value}`, method: '' });
const between = (lower: string, value: string, upper: string): ScalarAnswer => ({
  kind: 'enclosure',
  lower,
  value,
  upper,
  method: '',
});
const table = (columns: string[], rows: TableAnswer['rows']): TableAnswer => ({
  kind: 'table',
  columns,
  rows,
  method: '',
});

const mean: Query = { model: 'M/M/1', variable: 'state', statistic: 'mean' };
const law: Query = { ...mean, statistic: 'distribution' };

describe('a figure', () => {
  it('runs the column with the most values across, and makes a series of each other value', () => {
    const rows = [1, 2].flatMap((mu) => [2, 0, 1].map((time) => [`${mu}`, `${time}`, exact(mu * time)]));
    const figure = tableFigure(table(['mu', 'time', 'mean'], rows), mean);
    expect([figure.style, figure.x.label]).toEqual(['lines', 'time']);
    expect(legendOf(figure).map(({ name }) => name)).toEqual(['mu = 1', 'mu = 2']);
    expect(figure.series[1].points.map(({ y }) => y)).toEqual([0, 2, 4]);
  });

  it('has bars from 0 for a count', () => {
    const figure = tableFigure(
      table(
        ['state', 'pmf'],
        [
          ['0', exact('3/5')],
          ['1', exact('2/5')],
        ],
      ),
      law,
    );
    expect([figure.style, figure.y.least, figure.y.label]).toEqual(['bars', 0, 'P(N = n)']);
  });

  it('places values outside the range of doubles by their logarithms', () => {
    const rows = [
      ['1', between('1e-949', '1e-949', '1e-949')],
      ['2', exact(`1/1${'0'.repeat(400)}`)],
      ['3', exact(0)],
    ];
    const { y, series } = tableFigure(table(['time', 'mean'], rows), mean);
    expect(y.isLog).toBe(true);
    expect(series[0].points.map((point) => point.y)).toEqual([-949, -400, NaN]);
    expect(logTicks(y, 7).map(({ exponent }) => exponent)).toEqual([-900, -800, -700, -600, -500, -400]);
  });

  it('has a band only where it can be seen', () => {
    const hasOne = (upper: string) => {
      const figure = tableFigure(
        table(
          ['time', 'mean'],
          [
            ['0', exact(0)],
            ['1', between('1', '1', upper)],
          ],
        ),
        mean,
      );
      return hasBand(figure.series[0], figure.y);
    };
    expect([hasOne('1.1'), hasOne('1.0001')]).toEqual([true, false]);
  });

  it('thins a long table and keeps its spike', () => {
    const rows = Array.from({ length: 13_000 }, (_, time) => [`${time}`, exact(time === 12_345 ? 9 : 1)]);
    const { points } = tableFigure(table(['time', 'mean'], rows), mean).series[0];
    expect(points.length).toBeLessThan(4100);
    expect(points).toContainEqual(expect.objectContaining({ x: 12_345, y: 9 }));
  });

  it('of a verification parts the wrong rows from the right ones', () => {
    const figure = digitsFigure(
      [
        { row: 1, set: { mu: '1', rho: '0.5' }, verdict: 'right', correctDigits: 15 },
        { row: 2, set: { mu: '1', rho: '0.9' }, verdict: 'wrong' },
      ],
      mean,
    );
    expect(figure.x.label).toBe('rho');
    expect(figure.series.map(({ name, points }) => [name, points[0].x, points[0].y])).toEqual([
      ['right', 0.5, 15],
      ['wrong', 0.9, 0],
    ]);
  });

  it('is refused for one number, a formula, or nothing positive on a log scale', () => {
    const formula: ScalarAnswer = { kind: 'formula', value: 'a', format: 'text', conditions: [], method: '' };
    expect(() => tableFigure(table(['value'], [[exact(1)]]), mean)).toThrow('needs a grid');
    expect(() => tableFigure(table(['time', 'mean'], [['1', formula]]), mean)).toThrow('give each symbol a value');
    expect(() => tableFigure(table(['time', 'mean'], [['1', exact(0)]]), mean, { logY: true })).toThrow('positive');
  });
});

it.each([
  ['-1/4', -0.25],
  ['2.5e+3', 2500],
  ['0', 0],
  [`3${'0'.repeat(400)}/1${'0'.repeat(400)}`, 3],
])('reads the number %#', (text, value) => {
  expect(readNumber(text)?.value).toBeCloseTo(value, 10);
});

describe('a file', () => {
  const folder = mkdtempSync(join(tmpdir(), 'sojourn-plot-'));
  afterAll(() => rmSync(folder, { recursive: true }));

  async function written(name: string): Promise<string> {
    const answer = table(
      ['lambda', 'mean'],
      [
        ['1', exact(2)],
        ['2', exact('7/2')],
      ],
    );
    await writePlot(join(folder, name), answer, { ...mean, model: '<b>&"\\input{x}%' }, {});
    return readFileSync(join(folder, name), 'utf8');
  }

  it('in SVG keeps text as text', async () => {
    const svg = await written('plot.svg');
    expect(svg).toMatch(/^<svg [^>]*xmlns="http:\/\/www.w3.org\/2000\/svg"/);
    expect(svg).toContain('>λ<');
    expect(svg).toContain('&lt;b&gt;&amp;');
    expect(svg).not.toContain('<b>');
  });

  it('in pgfplots holds the values and keeps text as text', async () => {
    const tex = await written('plot.tex');
    expect(tex).toContain('(2,3.5)');
    expect(tex).toContain('xlabel={$\\lambda$}');
    expect(tex).not.toContain('\\input');
  });

  it('of another kind, or in no folder, is refused', async () => {
    await expect(written('plot.png')).rejects.toThrow('.svg or .tex');
    await expect(written('none/plot.tex')).rejects.toThrow('no such folder');
  });
});
