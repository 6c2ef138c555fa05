// `--verify`: the rows as they are checked, then a summary.
import type { Query } from '../model/query';
import { cellText, createAligner } from '../output/columns';
import type { CheckedRow } from '../verify/check-rows';
import type { Tolerance } from '../verify/judge';
import { prepareCheck, Tally } from '../verify/verify';
import { toCsv } from './csv';
import { inFile, readBytes } from './files';
import { status } from './host';
import { jsonList, type Report } from './report';
import type { Request } from './request';
import { runInThreads } from './threads';

/** So many rows are lined up at once. */
const PAGE = 200;
const MOST_LISTED = 12;
const LONGEST_CELL = 60;

const headerOf = ({ set }: CheckedRow): string[] => ['row', ...Object.keys(set), 'value', 'truth', 'digits', 'verdict'];

function cellsOf({ row, set, value, truth, correctDigits, atLeast, verdict }: CheckedRow): string[] {
  const isNumber = truth?.kind === 'exact' || truth?.kind === 'enclosure' || truth?.kind === 'infinite';
  const digits = `${correctDigits ?? ''}${atLeast ? '+' : ''}`;
  return [`${row}`, ...Object.values(set), value, isNumber ? cellText(truth) : '', digits, verdict];
}

function csvReport(): Report<CheckedRow> {
  const lines = (row: CheckedRow): string[][] => [
    ...(row.row === 1 ? [[...headerOf(row), 'reason']] : []),
    [...cellsOf(row), row.reason ?? ''],
  ];
  return { add: (rows) => toCsv(rows.flatMap(lines)), end: () => '' };
}

/** A cell of the user's file cannot move the cursor or flood the line. */
const tame = (cell: string): string =>
  (cell.length > LONGEST_CELL ? `${cell.slice(0, LONGEST_CELL)}…` : cell).replace(/\p{Cc}/gu, ' ');

function textReport(tally: Tally): Report<CheckedRow> {
  const align = createAligner();
  const page: string[][] = [];
  const listed = { wrong: [] as number[], unchecked: [] as number[] };
  const clause = (verdict: keyof typeof listed): string => {
    const [count, rows] = [tally.summary[verdict], listed[verdict]];
    return count === 0
      ? ''
      : `, ${count} ${verdict} (${count === 1 ? 'row' : 'rows'} ${rows.join(', ')}${count > rows.length ? ', …' : ''})`;
  };
  return {
    add(rows) {
      for (const row of rows) {
        if (row.row === 1) page.push(headerOf(row));
        page.push([...cellsOf(row).slice(0, -1).map(tame), row.reason ? `${row.verdict}: ${row.reason}` : row.verdict]);
        if (row.verdict !== 'right' && listed[row.verdict].length < MOST_LISTED) listed[row.verdict].push(row.row);
      }
      return page.length < PAGE ? '' : align(page.splice(0));
    },
    end: () =>
      `${align(page)}\n${tally.summary.right} of ${tally.summary.rows} right${clause('wrong')}${clause('unchecked')}\n`,
  };
}

export async function verifyFile(query: Query, path: string, tolerance: Tolerance, request: Request): Promise<number> {
  const { host, style } = request;
  const bytes = await readBytes(path, host);
  const { check, table } = inFile(path, () => prepareCheck(query, bytes, { ...tolerance, ...request.budget }));
  const tally = new Tally(table.notes);
  const kept: CheckedRow[] = [];
  const json = jsonList<CheckedRow>('{"rows":[', () => `],${JSON.stringify(tally.outcome()).slice(1)}`);
  const report = style === 'json' ? json : style === 'csv' ? csvReport() : textReport(tally);

  await runInThreads({ name: 'verify', settings: check }, table, request, (rows) => {
    tally.add(rows);
    if (request.plot) for (const row of rows) kept.push(row);
    return host.write(report.add(rows));
  });
  await host.write(report.end());
  const { passed, summary, notes } = tally.outcome();
  if (style !== 'json') for (const note of notes) host.warn(`note: ${note}\n`);
  await request.plot?.digits(kept, query);
  return passed ? status.answered : summary.wrong > 0 ? status.wrong : status.error;
}
