import { describe, expect, it } from 'vitest';
import type { Query } from '../../src/model/query';
import { formulaQueries, latexOf, otherQueries } from '../output/queries';
import { compile } from './runners';

/** In points. Widths are estimated, so a line may stick out a little. */
const OVERHANG = 20;

describe('pdflatex', () => {
  it.each([...formulaQueries, ...otherQueries])('sets the document of $name within the page', ({ query }) => {
    expect(compile(latexOf({ ...query, layout: 'standalone', where: true }))).toBeLessThan(OVERHANG);
  });

  it('sets every layout in a paper', () => {
    const layouts = (query: Query) => [
      `$${latexOf({ ...query, format: 'latex' })}$`,
      latexOf({ ...query, layout: 'inline', equation: true, where: true }),
      latexOf({ ...query, layout: 'display', equation: true }),
      `\\[${latexOf({ ...query, layout: 'aligned', equation: true })}\\]`,
    ];
    const table = latexOf({
      model: 'M/M/1',
      variable: 'busy-period',
      statistic: 'moment',
      at: '1..4',
      format: 'latex',
    });
    const body = [...formulaQueries.flatMap(({ query }) => layouts(query)), table].join('\n\n');
    const paper = `\\documentclass{article}\\usepackage{amsmath,amssymb,booktabs}\\begin{document}\n${body}\n\\end{document}`;
    expect(() => compile(paper)).not.toThrow();
  });
});
