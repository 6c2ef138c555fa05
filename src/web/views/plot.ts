// A plot that is drawn again when its place changes width.
import type { Figure } from '../../output/plot/figure';
import { fill, html } from '../dom';

const WIDEST = 760;

export function plotView(figure: Figure): HTMLElement {
  const node = html('div', { class: 'plot' });
  let drawnWidth = 0;
  const observer = new ResizeObserver(async () => {
    const width = Math.min(node.clientWidth, WIDEST);
    if (!node.isConnected) observer.disconnect();
    if (width === 0 || width === drawnWidth) return;
    drawnWidth = width;
    const { drawFigure } = await import('../../output/plot/svg');
    fill(node, drawFigure(figure, document, width));
  });
  observer.observe(node);
  return node;
}
