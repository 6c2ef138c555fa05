// Typesetting by KaTeX.
import katex from 'katex';
import 'katex/dist/katex.min.css';
import { symbol } from '../../../symbolic/algebra/build';
import { LatexPrinter } from '../../../symbolic/syntax/latex-printer';
import { isGreek } from '../../../symbolic/syntax/names';
import { hint, html } from '../dom';

/** KaTeX runs on the page's own thread, which a longer formula would stall. */
const LONGEST_TYPESET = 20_000;

export function math(latex: string, displayMode = false): HTMLElement {
  if (latex.length > LONGEST_TYPESET)
    return hint(`This takes ${latex.length} characters of LaTeX, too many to typeset here. Copy it below.`);
  const node = html(displayMode ? 'div' : 'span', displayMode ? { class: 'display', tabindex: 0 } : {});
  katex.render(latex, node, { displayMode, throwOnError: false, fleqn: true });
  return node;
}

/** A Greek letter is shown beside its name, which is what formulas spell. */
export const symbolLabel = (name: string): Node | string =>
  isGreek(name)
    ? html(
        'span',
        {},
        html('span', { 'aria-hidden': 'true' }, math(new LatexPrinter([]).text(symbol(name))), ' '),
        name,
      )
    : name;
