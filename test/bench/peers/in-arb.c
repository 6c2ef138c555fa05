/* P(state at time | empty at 0) of M/M/servers/capacity with service rate 1, from the whole exponential in Arb.
   Arguments: birth servers capacity time state bits. It prints the seconds taken and the value. */
#include <arb_mat.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(int count, char **words) {
  if (count != 7) return 1;
  long birth = atol(words[1]), servers = atol(words[2]), capacity = atol(words[3]), horizon = atol(words[4]);
  fmpz_mat_t rates;
  fmpz_mat_init(rates, capacity + 1, capacity + 1);
  for (long lower = 0; lower < capacity; lower++) {
    long ends[2] = {lower, lower + 1}, speeds[2] = {birth, FLINT_MIN(lower + 1, servers)};
    for (int way = 0; way < 2; way++) {
      fmpz *diagonal = fmpz_mat_entry(rates, ends[way], ends[way]);
      fmpz_set_si(fmpz_mat_entry(rates, ends[way], ends[1 - way]), horizon * speeds[way]);
      fmpz_sub_ui(diagonal, diagonal, horizon * speeds[way]);
    }
  }
  arb_mat_t matrix;
  arb_mat_init(matrix, capacity + 1, capacity + 1);
  arb_mat_set_fmpz_mat(matrix, rates);
  clock_t before = clock();
  arb_mat_exp(matrix, matrix, atol(words[6]));
  double seconds = (clock() - before) / (double)CLOCKS_PER_SEC;
  printf("%g %s\n", seconds, arb_get_str(arb_mat_entry(matrix, 0, atol(words[5])), 15, ARB_STR_NO_RADIUS));
}
