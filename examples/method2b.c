/* FUNC and Method 2B, written from the thesis's equations and not from its code: g(x) comes
 * from log-gammas, and n* from a plain scan. The worked example of docs/ports/README.md.
 *
 *   cc -O2 method2b.c -lm -o method2b
 *   taracena crosscheck --against './method2b {program}' --program func --program bayes5
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static double ki, kv, kr, ka;
static int lot_size;

static double log_beta(double a, double b) { return lgamma(a) + lgamma(b) - lgamma(a + b); }

/* Equation 3.14: the chance of x defectives among n items, in the state (r, t). */
static double chance(double r, double t, int n, int x) {
  double ways = lgamma(n + 1) - lgamma(x + 1) - lgamma(n - x + 1);
  return exp(ways + log_beta(r + x, t - r + n - x) - log_beta(r, t - r));
}

/* Equation 3.20a. */
static int acceptance_number(double r, double t, int n) {
  return (int)fmax(-1, fmin(n, floor(kr * (t + n) / ka - r)));
}

/* Equations 3.21 and 3.22, per item. */
static double sampling_cost(double r, double t, int n) {
  double f = 0;
  for (int x = acceptance_number(r, t, n); x >= 0; x--)
    f += (ka * (r + x) / (t + n) - kr) * chance(r, t, n, x);
  return (ki + n * (kv + kr * r / t) + (lot_size - n) * (kr + f)) / lot_size;
}

static int best_size(double r, double t) {
  int best = 1;
  double least = INFINITY;
  for (int n = 1; n <= lot_size; n++) {
    double cost = sampling_cost(r, t, n);
    if (cost < least) {
      least = cost;
      best = n;
    }
  }
  return best;
}

/* Recursion 3.45 as corrected in docs/thesis/errata.md, with a sample of n in every lot but the
 * last (section 4.3). */
static double method_2b(int lots, double r0, double t0, int n) {
  double *v = malloc(((size_t)(lots - 1) * n + 1) * sizeof *v);
  if (!v) exit(1);
  for (int lot = lots; lot >= 1; lot--) {
    int seen = (lot - 1) * n;
    for (int found = 0; found <= seen; found++) {
      double r = r0 + found, t = t0 + seen;
      double sampling = sampling_cost(r, t, lot == lots ? best_size(r, t) : n);
      if (lot < lots) {
        for (int x = 0; x <= n; x++) sampling += chance(r, t, n, x) * v[found + x];
      }
      v[found] = fmin(sampling, (lots - lot + 1) * fmin(kr, ka * r / t));
    }
  }
  double value = v[0];
  free(v);
  return value;
}

/* A card has l in 5 columns, then fields of 7 that may touch. */
static double field(const char *card, int number) {
  char text[8] = {0};
  if (number == 0) {
    memcpy(text, card, 5);
  } else {
    memcpy(text, card + 5 + 7 * (number - 1), 7);
  }
  return atof(text);
}

int main(int argc, char **argv) {
  char card[128] = {0};
  int n;
  if (argc != 2 || !fgets(card, sizeof card, stdin)) return 2;
  ki = field(card, 1);
  kv = field(card, 2);
  kr = field(card, 3);
  ka = field(card, 4);
  double r = field(card, 5), t = field(card, 6);
  lot_size = (int)field(card, 7);

  if (!strcmp(argv[1], "func") && scanf("%d", &n) == 1) {
    printf("{\"cost\": %.17g, \"c\": %d}\n", sampling_cost(r, t, n), acceptance_number(r, t, n));
  } else if (!strcmp(argv[1], "bayes5")) {
    n = (int)fmin(best_size(r, t), field(card, 8));
    printf("{\"value\": %.17g}\n", method_2b((int)field(card, 0), r, t, n));
  } else {
    fprintf(stderr, "only func and bayes5 are ported\n");
    return 2;
  }
  return 0;
}
