/* The lattice solver's loops, for one row and all lots at once (docs/solver.md, "Large problems").
 *
 * It works on regrets: costs above what knowing the defect rate would cost. A gap is the regret
 * of a fixed action.
 */
#include "kernel.h"

static const double UNLIKELY = 1e-15; /* outcomes below this chance are passed over */

/* For x > 0, by Stirling's series (DLMF 5.11.1). C's lgamma writes to a global, so threads cannot
 * share it. */
static double log_gamma(double x) {
  double product = 1;
  for (; x < 12; x++) product *= x;
  double y = 1 / (x * x), series = 1.0 / 1188 - y * (691.0 / 360360);
  series = 1.0 / 12 - y * (1.0 / 360 - y * (1.0 / 1260 - y * (1.0 / 1680 - y * series)));
  const double half_log_two_pi = 0.91893853320467274;
  return (x - 0.5) * log(x) - x + half_log_two_pi + series / x - (product == 1 ? 0 : log(product));
}

static double log_beta(double a, double b) { return log_gamma(a) + log_gamma(b) - log_gamma(a + b); }

/* The continued fraction of the incomplete beta function, by Lentz's method (DLMF 8.17.22). */
static double beta_fraction(double a, double b, double x) {
  double c = 1, d = 0, fraction = 1;
  for (int64_t j = 1; j < 10000000; j++) {
    double m = (double)(j / 2);
    double term = (j % 2 ? -(a + m) * (a + b + m) : m * (b - m)) * x / ((a + j - 1) * (a + j));
    d = 1 + term * d, c = 1 + term / c;
    d = 1 / (fabs(d) < 1e-300 ? 1e-300 : d), c = fabs(c) < 1e-300 ? 1e-300 : c;
    fraction *= c * d;
    if (fabs(c * d - 1) < 1e-15) break;
  }
  return 1 / fraction;
}

/* Of p at `rate`, in the state with x of `inspected`, times rate (1 - rate). It is concave in x. */
static double log_density(const Model *model, int64_t inspected, int64_t x, double rate) {
  double a = model->r0 + x, b = (model->t0 - model->r0) + (inspected - x);
  return a * log(rate) + b * log1p(-rate) - log_beta(a, b);
}

/* gap[cell][k] is the gap of the cost min(p, rates[k]), in the cells first to last of a row.
 * It is zero on entry, and stays so where the density at that rate is below exp(REMOTE). */
EXPORT void kink_gaps(const Model *model, int64_t inspected, int64_t first, int64_t last,
                      const double *rates, int64_t count, double *gap) {
  const double REMOTE = -70, t = model->t0 + inspected;
  for (int64_t k = 0; k < count && first <= last; k++) {
    double rate = rates[k], below = 0, density = 0, peak = rate * t - model->r0;
    int64_t start = first;
    for (int64_t end = (int64_t)MAX(first, MIN(last, peak)); start < end;) {
      int64_t middle = (start + end) / 2;
      if (log_density(model, inspected, middle, rate) < REMOTE) start = middle + 1;
      else end = middle;
    }
    for (int64_t x = start; x <= last; x++) {
      double a = model->r0 + x, b = (model->t0 - model->r0) + (inspected - x);
      /* `below` is the chance that p < rate. Each cell follows from the one before, but the
       * recurrence is started afresh now and then. */
      if ((x - start) % 256 == 0) {
        density = exp(log_density(model, inspected, x, rate));
        below = rate < (a + 1) / (t + 2) ? density / a * beta_fraction(a, b, rate)
                                         : 1 - density / b * beta_fraction(b, a, 1 - rate);
      }
      if (x > peak && density < exp(REMOTE)) break;
      double margin = rate - a / t;
      gap[(x - first) * count + k] = MAX(density / t + margin * (margin > 0 ? below - 1 : below), 0);
      below -= density / (a * (1 - rate));
      density *= rate * (b - 1) / (a * (1 - rate));
    }
  }
}

/* Fills chance[] for those of the cells that a sample from (r, t) with x defectives is likely to
 * reach, and returns them. It works outwards from the cell nearest the mean. */
static Stretch likely(Stretch cells, double r, double t, int64_t x, int64_t n, double *chance) {
  int64_t lowest = MAX(cells.first - x, 0), highest = MIN(cells.last - x, n);
  if (lowest > highest) return (Stretch){0, -1, 0};
  int64_t middle = MAX(lowest, MIN(highest, (int64_t)(n * r / t))), low = middle, high = middle;
  double good = t - r, *at = chance - lowest;
  at[middle] = exp(log_beta(r + middle, good + (n - middle)) - log_beta(r, good) -
                   log_beta(middle + 1.0, n - middle + 1.0) - log(n + 1.0));
  /* Under a U- or J-shaped prior the chances rise again towards an end. */
  double least = r < 1 || good < 1 ? 0 : UNLIKELY;
  for (; high < highest; high++) {
    double ratio = (r + high) * (n - high) / ((high + 1) * (good + (n - high - 1)));
    if (at[high] < least && ratio < 1) break;
    at[high + 1] = at[high] * ratio;
  }
  for (; low > lowest; low--) {
    double ratio = low * (good + (n - low)) / ((r + (low - 1)) * (n - low + 1));
    if (at[low] < least && ratio < 1) break;
    at[low - 1] = at[low] * ratio;
  }
  memmove(chance, at + low, (high - low + 1) * sizeof *chance);
  return (Stretch){x + low, x + high, cells.place + (x + low - cells.first)};
}

/* One cell's arrays, each with an entry for every lot and one for after the last. */
typedef struct {
  double *unseen;               /* this lot's regret if it is decided unseen */
  double *upper, *at_fewest, *at_most; /* the best so far */
  double *next_upper, *next_fewest, *next_most; /* the same, expected in a target row */
  double *monotone;             /* next_upper of the nearest target */
  double *chance;
} Work;

/* Fills the `next` arrays, and returns the expected gap for deciding unseen. */
INLINE double expect(const Sequence *all, const Row *row, int64_t x, const Row *target, Work *work,
                     int64_t *steps) {
  const int64_t lots = all->lots, n = target->inspected - row->inspected;
  double r = all->model.r0 + x, t = all->model.t0 + row->inspected, gap = 0;
  double *restrict upper = work->next_upper, *restrict fewest = work->next_fewest;
  double *restrict most = work->next_most;
  for (int64_t lot = 0; lot <= lots; lot++) upper[lot] = all->floor, fewest[lot] = most[lot] = 0;
  for (int i = 0; i < STRETCHES; i++) {
    Stretch cells = likely(target->band[i], r, t, x, n, work->chance);
    for (int64_t y = 0; y <= cells.last - cells.first; y++) {
      const double chance = work->chance[y];
      const float *restrict regret = target->upper + (cells.place + y) * lots;
      for (int64_t lot = 0; lot < lots; lot++) upper[lot] += chance * regret[lot];
      if (!row->lower) continue;
      const double *restrict bound = target->lower + (cells.place + y) * 2 * lots;
      for (int64_t lot = 0; lot < lots; lot++)
        fewest[lot] += chance * bound[lot], most[lot] += chance * bound[lots + lot];
    }
    *steps += (cells.last - cells.first + 1) * (lots + 16);
  }
  Stretch cells = likely(target->break_even, r, t, x, n, work->chance);
  for (int64_t y = 0; y <= cells.last - cells.first; y++)
    gap += work->chance[y] * target->unseen_gap[cells.place + y];
  *steps += 8 * lots + 1000;
  return gap;
}

/* The policy's samples that count on the target: just reaching it, and the whole lot. */
INLINE void try_policy(const Sequence *all, double reach, double learnt, double per_item,
                       Work *work, int32_t *sample) {
  for (int64_t lot = 0; lot < all->lots; lot++) {
    double size = all->size[lot], slope = per_item + learnt, n = slope < 0 ? size : reach;
    double regret = work->unseen[lot] + all->model.ki - size * learnt + n * slope;
    regret += work->next_upper[lot + 1];
    if (reach <= size && regret < work->upper[lot]) work->upper[lot] = regret, sample[lot] = (int32_t)n;
  }
}

/* Any sample from this row's totals to the target's. It is bounded by a cost that is linear in
 * both totals, so only the ends of their ranges matter. */
INLINE void try_any(const Sequence *all, const Row *row, const Row *target, double learnt,
                    double per_item, Work *work) {
  const double slope = per_item + learnt, near = target->fewest - row->inspected;
  const double width = row->inspected - row->fewest, target_width = target->inspected - target->fewest;
  for (int64_t lot = 0; lot < all->lots; lot++) {
    double size = all->size[lot];
    if (near > size) continue;
    /* Where larger samples are cheaper, one beyond the lot must not be credited. */
    int capped = slope < 0 && (near + width + target_width > size || !target->upper);
    double paid = capped ? size * slope : near * slope, more = capped ? 0 : slope;
    double later = MIN(work->next_fewest[lot + 1], work->next_most[lot + 1] + more * target_width);
    double regret = work->unseen[lot] + all->model.ki - size * learnt + paid + later;
    work->at_most[lot] = MIN(work->at_most[lot], regret);
    work->at_fewest[lot] = MIN(work->at_fewest[lot], regret + more * width);
  }
}

/* Whether a sample of `near` items or more could still lower some bound. */
INLINE int hopeful(const Sequence *all, double near, double gap, double per_item, const Work *work) {
  for (int64_t lot = 0; lot < all->lots; lot++) {
    double size = all->size[lot], slope = per_item + gap;
    double least = work->unseen[lot] + all->model.ki - size * gap + (slope < 0 ? size : near) * slope;
    if (near <= size && least < MAX(work->upper[lot], work->at_fewest[lot])) return 1;
  }
  return 0;
}

/* Adds the choices that stay in this row, from the last lot back, and stores the cell. */
INLINE void settle(const Sequence *all, const Row *row, int64_t cell, double per_item, Work *work,
                   int32_t *sample) {
  const double width = row->inspected - row->fewest, ki = all->model.ki;
  const double floor = row->upper ? all->floor : 0; /* only a stored row needs it */
  double upper = floor, at_fewest = 0, at_most = 0;
  for (int64_t lot = all->lots - 1; lot >= 0; lot--) {
    double unseen = work->unseen[lot], size = all->size[lot];
    if (unseen + upper < work->upper[lot]) work->upper[lot] = unseen + upper, sample[lot] = 0;
    upper = MAX(MAX(work->upper[lot], work->monotone[lot]), floor);
    if (row->upper) row->upper[cell * all->lots + lot] = (float)((upper - all->floor) * (1 + 2e-7));
    if (!row->lower) continue;

    /* A sample that ends within this row's totals shows nothing more than the row does. */
    double moved = ki + width * per_item + at_most, stayed = 0;
    if (per_item < 0 && width > size) {
      stayed = MIN(ki + size * per_item, 0);
      moved = stayed + at_most;
    }
    at_fewest = MAX(MIN(work->at_fewest[lot], unseen + MIN(stayed + at_fewest, moved)), 0);
    at_most = MAX(MIN(work->at_most[lot], unseen + stayed + at_most), 0);
    row->lower[cell * 2 * all->lots + lot] = at_fewest;
    row->lower[(cell * 2 + 1) * all->lots + lot] = at_most;
  }
}

/* Solves every `stride`th cell of a row, from `start` on, against the rows after it. A target
 * without `upper` is the end of the lattice. Returns a measure of the work done.
 * `room` holds 8 (lots + 1) numbers, and then as many as the widest stretch of any target. */
EXPORT WIDEST int64_t solve_cells(const Sequence *all, const Row *row, const Source *source,
                                  int64_t start, int64_t stride, const Row *targets,
                                  int64_t target_count, double *room) {
  const Model *model = &all->model;
  const int64_t lots = all->lots, span = lots + 1;
  Work work = {room,            room + span,     room + 2 * span, room + 3 * span, room + 4 * span,
               room + 5 * span, room + 6 * span, room + 7 * span, room + 8 * span};
  int64_t steps = 0;
  for (int i = 0; i < STRETCHES; i++) {
    for (int64_t x = row->band[i].first + start; x <= row->band[i].last; x += stride) {
      int64_t cell = row->band[i].place + (x - row->band[i].first);
      int32_t *sample = source->sample + cell * lots;
      double per_item = excess(model, (model->r0 + x) / (model->t0 + row->inspected));
      double gap = source->unseen_gap[cell], fixed = 0;
      int solved = source->wanted[cell];
      for (int64_t lot = lots - 1; lot >= 0; lot--) {
        double own = all->size[lot] * source->fixed_gap[cell * all->kinds + all->kind[lot]];
        work.unseen[lot] = own - MIN(model->ki + all->size[lot] * per_item, 0);
        work.upper[lot] = fixed += own;
        work.at_fewest[lot] = work.at_most[lot] = solved ? fixed : 0;
        work.monotone[lot] = 0, sample[lot] = -1;
      }
      for (const Row *target = targets; solved && target < targets + target_count; target++) {
        if (!hopeful(all, target->fewest - row->inspected, gap, per_item, &work)) break;
        double learnt = gap - expect(all, row, x, target, &work, &steps);
        if (row->lower) try_any(all, row, target, learnt, per_item, &work);
        if (!target->upper) break;
        double reach = target->inspected - row->inspected;
        try_policy(all, reach, learnt - all->unseen_floor, per_item, &work, sample);
        /* The proof needs a stored regret never to be below that of the next row. */
        if (target == targets && row->upper) memcpy(work.monotone, work.next_upper, lots * sizeof *room);
      }
      settle(all, row, cell, per_item, &work, sample);
      steps += 20 * lots;
    }
  }
  return steps;
}
