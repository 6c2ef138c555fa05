import { unsupported } from '../../../exact/errors';
import type { Iterated } from '../../../symbolic/algebra/expression';
import type { Ball } from '../ball';
import type { Context, Scope } from './context';

export function sumSeries(_context: Context, { variable }: Iterated, _first: number, _scope: Scope): Ball {
  throw unsupported(`no bound is proved for the tail of the series over ${variable}`);
}
