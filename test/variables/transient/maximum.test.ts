import { describe, it } from 'vitest';
import { ballOf, expectOverlap, valueOf } from './ask';

describe('the generating function of the maximum', () => {
  it.each(['1/3', '-1/2', '3'])('is that of the state when nothing falls, at %s', (at) => {
    const query = { model: { birth: 2, death: 0 }, variable: 'maximum', from: 2, time: 1, at } as const;
    expectOverlap(ballOf({ ...query, statistic: 'generating-function' }), valueOf(`(${at})^2*exp(2*(${at} - 1))`));
  });
});

describe('the variance of the maximum', () => {
  it('does not wait for levels that are passed with near certainty', () => {
    const generator = [
      [-3e9, 2e9, 0, 1e9],
      [0, -1e9, 1e9, 0],
      [0, 0, 0, 0],
      [0, 0, 0, 0],
    ];
    const variance = ballOf({ model: { generator }, variable: 'maximum', time: '1e6', statistic: 'variance' });
    expectOverlap(variance, valueOf('2/9').hull(valueOf('2/9 + 10^-30')));
  });
});
