// The words on a plot. They are plain text, with Greek letters spelt out.
import { normalizeName } from '../../../symbolic/syntax/names';
import type { ModelInput, Query } from '../../model/query';

const LONGEST_TITLE = 90;

function modelName(model: ModelInput): string {
  if (typeof model === 'string') return model;
  if ('queue' in model) return model.queue;
  if ('environment' in model) return 'M/M/inf, random environment';
  if (!('birth' in model)) return 'Finite chain';
  const { birth, death } = model;
  return isPlain(birth) && isPlain(death) ? `Births ${birth}, deaths ${death}` : 'Birth-death process';
}

const isPlain = (value: unknown): value is string | number => typeof value === 'string' || typeof value === 'number';

/** The model and whatever is the same all over the plot. */
export function titleOf(query: Query, columns: readonly string[]): string {
  const varies = (name: string): boolean => columns.includes(normalizeName(name));
  const settings = Object.entries(query.set ?? {}).flatMap(([name, value]) =>
    isPlain(value) && !varies(name) ? `${name} = ${value}` : [],
  );
  const keys = (['from', 'to', 'avoid', 'level', 'time', 'ahead', 'given', 'discipline'] as const).flatMap((key) => {
    const value = query[key];
    return isPlain(value) && !varies(key) && !(key === 'time' && varies(`${value}`)) ? `${key} ${value}` : [];
  });
  const title = [modelName(query.model), ...settings, ...keys].join(', ');
  return title.length > LONGEST_TITLE ? `${title.slice(0, LONGEST_TITLE)}...` : title;
}

const LETTERS = { passage: 'T', 'busy-period': 'B', cycle: 'C', wait: 'W', state: 'N', stationary: 'N', maximum: 'M' };

const NOUNS = {
  passage: 'passage time',
  'busy-period': 'busy period',
  cycle: 'cycle time',
  wait: 'wait',
  state: 'number in the system',
  stationary: 'stationary number',
  maximum: 'highest state',
};

/** What the values are. `point` stands for the argument of the statistic. */
export function quantityOf({ variable, statistic, property }: Query, point: string): string {
  if (!variable) return property ?? 'value';
  const [letter, noun] = [LETTERS[variable], NOUNS[variable]];
  switch (statistic) {
    case 'cdf':
    case 'sf':
    case 'pmf':
    case 'distribution':
      return `P(${letter} ${statistic === 'cdf' ? '≤' : statistic === 'sf' ? '>' : '='} ${point})`;
    case 'mean':
      return `mean ${noun}`;
    default: {
      const name =
        statistic === 'pdf' ? 'density' : statistic === 'laplace' ? 'Laplace transform' : statistic?.replace('-', ' ');
      return `${name}${/^\d/.test(point) ? `${statistic?.endsWith('moment') ? '' : ' at'} ${point}` : ''} of the ${noun}`;
    }
  }
}

/** The name of the statistic's argument on an axis, where the table's own would say little. */
export const columnName = (column: string, { variable }: Query): string =>
  column === 'at' || column === 'state' ? (variable && 'NM'.includes(LETTERS[variable]) ? 'n' : 't') : column;
