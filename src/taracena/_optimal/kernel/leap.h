/* An expectation over a whole sample at once (docs/development/solver.md, "The exact solver"). */

enum { BATCH = 16 }; /* cells whose sums are made side by side */

/* A cost of later items, as a saving: the bends of its fixed actions, and what is saved on those.
 */
typedef struct {
  const Kink *kinks; /* by rising rate */
  int64_t kink_count;
  const double *saving; /* [cell of the band], or none */
} Prospect;

/* Room for a leap's tables: by the defectives x before the sample, d in it, and y = x + d after it.
 */
typedef struct {
  double *gain, *by_x, *by_y, *by_d, *down_y, *down_d;
} Tables;

/* A sample of n from cells of a row that have no kink between them. */
typedef struct {
  const Lot *lot;
  int64_t row, n;
  Stretch cells, found, ends; /* the x, d and y that are likely */
  Stretch gaining;            /* the y with a gain */
  double margin;              /* how far a likely d is from its mean */
  Tables tables;
} Leap;

INLINE double rate_in(const Model *model, int64_t row, int64_t x) {
  return (model->r0 + x) * (1 / (model->t0 + row));
}

/* The x, not always whole, that has this mean. */
INLINE double count_at(const Model *model, int64_t row, double rate) {
  return rate * (model->t0 + row) - model->r0;
}

/* The same rounded down, and kept from -1 to row. */
INLINE int64_t last_below(const Model *model, int64_t row, double rate) {
  return (int64_t)floor(MAX(MIN(count_at(model, row, rate), row), -1));
}

/* From a mean between low and high, n items move it further than this only with a chance below
 * 2 exp(-rarity). By Freedman's inequality, with either of two bounds on q (1 - q) on the way. */
INLINE double drift(const Model *model, int64_t row, int64_t n, double low, double high,
                    double rarity) {
  const double t = model->t0 + row, squares = rarity * n / (t * (t + n));
  const double q = MAX(low, MIN(high, 0.5)), jump = rarity / (3 * (t + 1)), wide = jump + squares;
  return MIN(jump + sqrt(jump * jump + squares / 2),
             wide + sqrt(wide * wide + 2 * q * (1 - q) * squares));
}

/* Adds to gain[y] how far the fixed actions' cost lies below its tangent, beyond `count` kinks that
 * follow each other in the direction `way`. */
INLINE void add_bends(const Model *model, int64_t row, Stretch cells, const Kink *kinks,
                      int64_t count, int way, double *gain) {
  const double per_item = way / (model->t0 + row);
  double slope = 0, base = 0;
  for (int64_t k = 0; k < count; k++) {
    const double rate = kinks[way * k].rate,
                 next = k + 1 < count ? kinks[way * (k + 1)].rate : 2 * way;
    const Stretch part = within(cells, last_below(model, row, MIN(rate, next)) + 1,
                                last_below(model, row, MAX(rate, next)));
    const double from = count_at(model, row, rate);
    slope += kinks[way * k].drop;
    for (int32_t y = (int32_t)part.first; y <= (int32_t)part.last; y++) {
      gain[y] += base + slope * per_item * (y - from);
    }
    base += slope * fabs(next - rate);
  }
}

/* Fills gain[y] for a source with `below` kinks under its mean. Returns the cells where it is not
 * 0. */
INLINE Stretch fill_gains(const Lot *lot, Prospect prospect, int64_t below, int64_t row,
                          Stretch cells, double *gain) {
  const int64_t count = prospect.kink_count;
  const double under = below ? prospect.kinks[below - 1].rate : -1;
  const double over = below < count ? prospect.kinks[below].rate : INFINITY;
  const int straight = under < rate_in(&lot->model, row, cells.first) &&
                       rate_in(&lot->model, row, cells.last) < over;
  if (straight && !prospect.saving) {
    return NO_CELLS;
  }
  memset(gain + cells.first, 0, width_of(cells) * sizeof *gain);
  for (int i = 0; prospect.saving && i < STRETCHES; i++) {
    const Stretch part = within(lot->band[STRETCHES * row + i], cells.first, cells.last);
    if (width_of(part)) {
      memcpy(gain + part.first, prospect.saving + part.place, width_of(part) * sizeof *gain);
    }
  }
  add_bends(&lot->model, row, cells, prospect.kinks + below, count - below, 1, gain);
  if (below) {
    add_bends(&lot->model, row, cells, prospect.kinks + (below - 1), below, -1, gain);
  }
  while (width_of(cells) && gain[cells.first] == 0) {
    cells.first++;
  }
  while (width_of(cells) && gain[cells.last] == 0) {
    cells.last--;
  }
  return cells;
}

/* The likely numbers of defectives in the sample, from the cells first to last. */
INLINE Stretch outcomes(const Leap *leap, int64_t first, int64_t last) {
  const Model *model = &leap->lot->model;
  return (Stretch){(int64_t)MAX(leap->n * rate_in(model, leap->row, first) - leap->margin, 0),
                   (int64_t)MIN(leap->n * rate_in(model, leap->row, last) + leap->margin, leap->n),
                   0};
}

/* Equation 3.16 is C(n, d) B(y) / B(x), where B is the beta function of a state. This gives the
 * ratio of each cell's successor's B to its own. */
INLINE void fill_betas(const Model *model, int64_t row, Stretch cells, double *ratio) {
  const double r0 = model->r0, good = model->t0 - model->r0;
  for (int32_t x = (int32_t)cells.first; x <= (int32_t)cells.last; x++) {
    const int32_t others = MAX((int32_t)row - x - 1, 0);
    ratio[x] = (r0 + x) / (good + others);
  }
}

/* The same for the target's B and for C(n, d). Their product leads from one chance to the next. */
INLINE void fill_ratios(const Leap *leap) {
  fill_betas(&leap->lot->model, leap->row + leap->n, leap->ends, leap->tables.by_y);
  const int32_t n = (int32_t)leap->n, last = (int32_t)leap->found.last;
  for (int32_t d = (int32_t)leap->found.first; d <= last; d++) {
    leap->tables.by_d[d] = (n - d) / (d + 1.0);
  }
}

/* Turns ratios, each times `tilt`, into a running product. Returns whether that stays so near 1
 * that no product of two can overflow. */
INLINE int multiply_up(double *table, Stretch cells, double tilt, double product) {
  for (int64_t i = cells.first; i <= cells.last; i++) {
    if (product < 1e-140 || product > 1e140) {
      return 0;
    }
    const double ratio = table[i] * tilt;
    table[i] = product;
    product *= ratio;
  }
  return 1;
}

/* sums[i] = the sum of by_d[d] by_y[i + d], over the d of a range. */
INLINE void convolve(const double *by_y, const double *by_d, Stretch range, double *sums) {
  Pack sum[BATCH / PACKED] = {0};
  for (int64_t d = range.first; d <= range.last; d++) {
    for (int i = 0; i < BATCH / PACKED; i++) {
      sum[i] += by_d[d] * ((const Pack *)(by_y + d))[i];
    }
  }
  memcpy(sums, sum, sizeof sum);
}

/* The quick way: with the three factors of 3.16 in tables, the expectation is a convolution.
 * Returns 0, having done nothing, if a factor's range is too wide; a sample far larger than t does
 * that. */
INLINE int leap_by_factors(const Leap *leap, double *out, int stride) {
  const Tables tables = leap->tables;
  const Stretch cells = leap->cells, ends = leap->ends;
  fill_ratios(leap);
  fill_betas(&leap->lot->model, leap->row, cells, tables.by_x);
  /* The tilt cancels, but it levels the factors: C(n, d) then rises and falls, and B does the
   * opposite. */
  const double tilt = tables.by_y[(ends.first + ends.last) / 2];
  if (!multiply_up(tables.by_d, leap->found, tilt, 1e-100) ||
      !multiply_up(tables.by_y, ends, 1 / tilt, 1e100) ||
      !multiply_up(tables.by_x, cells, 1 / tilt, 1e100)) {
    return 0;
  }
  double sums[BATCH];
  convolve(tables.by_y + cells.first, tables.by_d, outcomes(leap, cells.first, cells.first), sums);
  const double total = sums[0] / leap->lot->kept; /* the first cell's chances add up to 1 */
  for (int64_t y = leap->gaining.first; y <= leap->gaining.last; y++) {
    tables.gain[y] *= tables.by_y[y];
  }
  for (int64_t x = cells.first; x <= cells.last; x += BATCH) {
    const int64_t last = MIN(x + BATCH - 1, cells.last);
    const Stretch range =
        within(outcomes(leap, x, last), leap->gaining.first - last, leap->gaining.last - x);
    if (!width_of(range)) {
      continue;
    }
    convolve(tables.gain + x, tables.by_d, range, sums);
    for (int64_t i = 0; i <= last - x; i++) {
      out[(x + i - cells.first) * stride] =
          sums[i] / tables.by_x[x + i] * (tables.by_x[cells.first] / total);
    }
  }
  return 1;
}

/* Adds `count` outcomes to each cell's sums, going one way from an outcome whose weight is 1. */
INLINE void add_outcomes(const double *gain, const double *by_y, const double *by_d, int64_t count,
                         int way, double *sums, double *weights) {
  Pack weight[BATCH / PACKED], sum[BATCH / PACKED], total[BATCH / PACKED];
  for (int i = 0; i < BATCH / PACKED; i++) {
    weight[i] = (Pack){0} + 1;
    sum[i] = ((Pack *)sums)[i];
    total[i] = ((Pack *)weights)[i];
  }
  for (; count > 0; count--, by_y += way, by_d += way) {
    gain += way;
    for (int i = 0; i < BATCH / PACKED; i++) {
      weight[i] *= ((const Pack *)by_y)[i] * *by_d;
      sum[i] += weight[i] * ((const Pack *)gain)[i];
      total[i] += weight[i];
    }
  }
  for (int i = 0; i < BATCH / PACKED; i++) {
    ((Pack *)sums)[i] = sum[i];
    ((Pack *)weights)[i] = total[i];
  }
}

/* The way that always works: each chance from its neighbour's, outwards from the middle so that
 * none overflows. */
INLINE void leap_by_ratios(const Leap *leap, double *out, int stride) {
  const Tables tables = leap->tables;
  fill_ratios(leap);
  for (int64_t y = leap->ends.first; y < leap->ends.last; y++) {
    tables.down_y[y + 1] = 1 / tables.by_y[y];
  }
  for (int64_t d = leap->found.first; d < leap->found.last; d++) {
    tables.down_d[d + 1] = 1 / tables.by_d[d];
  }
  for (int64_t x = leap->cells.first; x <= leap->cells.last; x += BATCH) {
    const int64_t last = MIN(x + BATCH - 1, leap->cells.last);
    const Stretch range = outcomes(leap, x, last);
    if (!width_of(within(leap->gaining, x + range.first, last + range.last))) {
      continue;
    }
    const int64_t d = (int64_t)(leap->n * rate_in(&leap->lot->model, leap->row, (x + last) / 2)),
                  y = x + d;
    double sums[BATCH], weights[BATCH];
    for (int i = 0; i < BATCH; i++) {
      sums[i] = tables.gain[y + i];
      weights[i] = 1;
    }
    add_outcomes(tables.gain + y, tables.by_y + y, tables.by_d + d, range.last - d, 1, sums,
                 weights);
    add_outcomes(tables.gain + y, tables.down_y + y, tables.down_d + d, d - range.first, -1, sums,
                 weights);
    for (int64_t i = 0; i <= last - x; i++) {
      out[(x + i - leap->cells.first) * stride] = leap->lot->kept * sums[i] / weights[i];
    }
  }
}

/* What `expect_gains` does, for cells that all have `below` kinks under their means. */
INLINE int leap_between_kinks(const Lot *lot, Prospect prospect, int64_t below, int64_t row,
                              Stretch cells, int64_t n, Tables tables, double *out, int stride) {
  const Model *model = &lot->model;
  const double low = rate_in(model, row, cells.first), high = rate_in(model, row, cells.last);
  Leap leap = {.lot = lot, .row = row, .n = n, .cells = cells, .tables = tables};
  /* H is concave, so its tangent is never above this times kr an item. */
  const double steepness = MIN(model->ka / model->kr, 1 / low);
  leap.margin =
      drift(model, row, n, low, high, lot->rarity + log(steepness)) * (model->t0 + row + n);
  leap.found = outcomes(&leap, cells.first, cells.last);
  leap.ends = (Stretch){cells.first + leap.found.first, cells.last + leap.found.last + BATCH, 0};
  leap.gaining = fill_gains(lot, prospect, below, row + n, leap.ends, tables.gain);
  if (!width_of(leap.gaining)) {
    return 0;
  }
  if (!leap_by_factors(&leap, out, stride)) {
    leap_by_ratios(&leap, out, stride);
  }
  return 1;
}

/* Sets out[stride (x - cells.first)], which is 0 before, to what the next n items are expected to
 * gain from the cell x of a row. Returns whether any gains. */
static WIDEST int expect_gains(const Lot *lot, Prospect prospect, int64_t row, Stretch cells,
                               int64_t n, Tables tables, double *out, int stride) {
  int gains = 0;
  for (int64_t below = 0, first = cells.first; first <= cells.last; below++) {
    const int64_t last = below < prospect.kink_count
                             ? last_below(&lot->model, row, prospect.kinks[below].rate)
                             : row;
    const Stretch part = within(cells, first, last);
    if (!width_of(part)) {
      continue;
    }
    gains |= leap_between_kinks(lot, prospect, below, row, part, n, tables,
                                out + (first - cells.first) * stride, stride);
    first = part.last + 1;
  }
  return gains;
}
