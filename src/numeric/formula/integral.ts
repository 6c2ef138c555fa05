import { unsupported } from '../../../exact/errors';
import type { Iterated } from '../../../symbolic/algebra/expression';
import type { Ball } from '../ball';
import type { Context, Scope } from './context';

export function integrate(_context: Context, { variable }: Iterated, _scope: Scope): Ball {
  throw unsupported(`no bound is proved for the integral over ${variable}`);
}
