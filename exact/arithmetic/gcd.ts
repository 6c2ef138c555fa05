import { absolute } from './integer';

export function gcd(left: bigint, right: bigint): bigint {
  let [larger, smaller] = [absolute(left), absolute(right)];
  while (smaller !== 0n) [larger, smaller] = [smaller, larger % smaller];
  return larger;
}

export const lcm = (left: bigint, right: bigint): bigint => (left / gcd(left, right)) * right;
