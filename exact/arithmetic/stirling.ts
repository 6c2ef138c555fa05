/**
 * Rows 1..order of the Stirling numbers, without their column 0. Those of the second kind turn factorial moments into
 * raw ones, and those of the first kind turn them back.
 */
export function stirlingRows(order: number, kind: 'first' | 'second'): bigint[][] {
  const rows = [[1n]];
  for (let n = 1; n < order; n++) {
    const last = [0n, ...rows[n - 1], 0n];
    rows.push(last.slice(1).map((value, k) => last[k] + BigInt(kind === 'first' ? -n : k + 1) * value));
  }
  return rows;
}
