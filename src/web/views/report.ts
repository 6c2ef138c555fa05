// The verdicts on a dropped table.
import type { CheckedRow } from '../../verify/check-rows';
import type { Report } from '../../verify/verify';
import { hint, html, type Child } from '../dom';
import { badge, cellOf, table } from './answer';

const cellsOf = ({ row, set, value, truth, correctDigits, atLeast, verdict, reason }: CheckedRow): Child[] => [
  `${row}`,
  badge(verdict),
  ...Object.values(set),
  value,
  (truth?.kind === 'exact' || truth?.kind === 'enclosure' || truth?.kind === 'infinite') && cellOf(truth),
  `${correctDigits ?? ''}${atLeast ? '+' : ''}`,
  reason,
];

export function reportView({ summary, rows, notes }: Report): Child[] {
  const faults = (['wrong', 'unchecked'] as const).flatMap((verdict) =>
    summary[verdict] > 0 ? `, ${summary[verdict]} ${verdict}` : [],
  );
  return [
    html('p', { class: 'fact' }, `${summary.right} of ${summary.rows} right${faults.join('')}`),
    table(
      ['row', 'verdict', ...Object.keys(rows[0]?.set ?? {}), 'value', 'truth', 'correct digits', 'remark'],
      rows.map(cellsOf),
    ),
    rows.length < summary.rows && hint(`${rows.length} of the rows are shown, the faulty ones by preference.`),
    ...notes.map(hint),
  ];
}
