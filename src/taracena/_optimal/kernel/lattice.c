/* The lattice solver's loops, for one row and all lots at once. They are described in
 * docs/development/solver.md, under "The lattice".
 *
 * It works on regrets: costs above what knowing the defect rate would cost. A gap is the regret
 * of a fixed action.
 */
#include "kernel.h"

#include "beta.h"

static const double UNLIKELY = 1e-15; /* the policy passes over outcomes with this chance in all */
static const double TAILS = 0.02;     /* the share of the slack that goes on unlikely outcomes */
enum { FINER = 5 };                   /* each scan of the targets has this many times the last's */

/* ---- Choosing a row's cells */

/* Of one lot's best fixed action, from a cell's gaps at each rate. */
INLINE double lot_gap(const Sequence *all, const double *gaps, int64_t lot) {
  const Model *model = &all->model;
  return all->size[lot] *
         ((model->ka - model->kr) * gaps[all->low[lot]] + model->kr * gaps[all->high[lot]]);
}

static void chances_from_start(const Model *model, int64_t inspected, Stretch cells,
                               double *chance) {
  double lost = 0;
  likely(model, 0, 0, inspected, cells, 0, chance + cells.place, &lost);
}

/* Drops cells from each end, while their stakes add up to less than half of `spare`. */
static Stretch trimmed(Stretch cells, const double *stake, double spare) {
  double low = 0, high = 0;
  while (width_of(cells) && (low += stake[cells.place]) < spare / 2) {
    cells.first++;
    cells.place++;
  }
  while (width_of(cells) && (high += stake[cells.place + width_of(cells) - 1]) < spare / 2) {
    cells.last--;
  }
  return cells;
}

/* Fills the row's gaps for deciding unseen, and trims break_even. `room` holds a number a cell. */
static void weigh_break_even(const Sequence *all, LatticeRow *row, double spare, double *room) {
  const Stretch cells = row->break_even;
  double *gap = row->unseen_gap, most = 0;
  memset(gap, 0, width_of(cells) * sizeof *gap);
  kink_gaps(&all->model, row->inspected, cells.first, cells.last, all->rates, 1, gap);
  chances_from_start(&all->model, row->inspected, cells, room);
  for (int64_t cell = 0; cell < width_of(cells); cell++) {
    gap[cell] *= all->model.ka;
    room[cell] *= all->largest * gap[cell];
    most = MAX(most, gap[cell]);
  }
  row->break_even = trimmed(cells, room, spare);
  row->worst = all->largest * most;
}

/* A cell's stake is its chance times its gap: the most that solving it could save. This drops
 * stakes of `spare` in all from the ends of the row's stretches, fills the source for the cells
 * that are left, and shares `slack` out among them. Returns the whole row's stake. */
EXPORT double weigh_row(const Sequence *all, LatticeRow *row, const Source *source, double spare,
                        double slack) {
  const int64_t rates = all->rate_count;
  double *stake = source->slack, total = 0, roots = 0, most = 0;
  weigh_break_even(all, row, spare / 3, stake);
  int64_t count = 0;
  for (int i = 0; i < STRETCHES; i++) {
    Stretch cells = {row->band[i].first, row->band[i].last, count};
    double *gaps = source->gaps + count * rates;
    memset(gaps, 0, width_of(cells) * rates * sizeof *gaps);
    kink_gaps(&all->model, row->inspected, cells.first, cells.last, all->rates, rates, gaps);
    chances_from_start(&all->model, row->inspected, cells, source->chance);
    for (int64_t cell = count; cell < count + width_of(cells); cell++) {
      double gap = 0; /* with the lot whose sample leads here */
      for (int64_t lot = MAX(row->first_lot - 1, 0); lot < all->lots; lot++) {
        gap += lot_gap(all, source->gaps + cell * rates, lot);
      }
      stake[cell] = source->chance[cell] * gap;
      total += stake[cell];
      most = MAX(most, gap);
    }
    cells = trimmed(cells, stake, spare / 3);
    const size_t bytes = width_of(cells) * sizeof(double);
    memmove(gaps, source->gaps + cells.place * rates, bytes * rates);
    memmove(source->chance + count, source->chance + cells.place, bytes);
    memmove(stake + count, stake + cells.place, bytes);
    row->band[i] = (Stretch){cells.first, cells.last, count};
    count += width_of(cells);
  }
  row->worst += most;
  for (int64_t cell = 0; cell < count; cell++) {
    stake[cell] = sqrt(stake[cell]);
    roots += stake[cell];
  }
  for (int64_t cell = 0; cell < count; cell++) {
    if (stake[cell] > 0) {
      source->slack[cell] = slack * stake[cell] / roots / source->chance[cell];
    }
  }
  return total;
}

/* ---- Solving a cell */

/* The cell that is being solved. Each array has an entry for every lot, and one more. */
typedef struct {
  const Sequence *all;
  const LatticeRow *row, *targets;
  int64_t x, steps;
  double gap, per_item, slack; /* gap is that of deciding unseen, per item */
  int32_t *sample;
  double *unseen;                      /* this lot's regret if it is decided unseen */
  double *fixed;                       /* the gap of this lot and all after it */
  double *longest;                     /* the lot's largest sample from the row's last total */
  double *upper, *at_fewest, *at_most; /* the best so far */
  double *next_upper, *next_fewest, *next_most; /* the same, expected in a target row */
  double *ahead;                                /* the Choice that gave at_fewest */
  /* In a scan: a sample of n below `tried` costs at least base + n slope. From `open` items on,
   * that is too much to be worth trying. The samples that were skipped cost at least `skipped`. */
  double *tried, *base, *slope, *open, *skipped_fewest, *skipped_most;
  double *chance; /* [cell of a target] */
} Cell;
enum { ARRAYS = 16 };

/* The fewest items that take a sample from the row's last total into the target. */
INLINE double near(const Cell *cell, const LatticeRow *target) {
  return (double)(target->fewest - cell->row->inspected);
}

/* The part of the slack that one sample may use. Along a path, these parts add up to little. */
INLINE double slack_for(const Cell *cell, double n) {
  return cell->slack * n / (cell->row->inspected + n);
}

/* sum[lot] += chance[y] * from[y][lot], over `cells` cells that are `stride` apart. */
#define ADD_EXPECTED(name, type)                                                            \
  INLINE void name(double *restrict sum, int64_t lots, const double *chance, int64_t cells, \
                   const type *restrict from, int64_t stride) {                             \
    for (; cells >= 4; cells -= 4, chance += 4, from += 4 * stride) {                       \
      const double a = chance[0], b = chance[1], c = chance[2], d = chance[3];              \
      for (int64_t lot = 0; lot < lots; lot++)                                              \
        sum[lot] += (a * from[lot] + b * from[stride + lot]) +                              \
                    (c * from[2 * stride + lot] + d * from[3 * stride + lot]);              \
    }                                                                                       \
    for (; cells > 0; cells--, chance++, from += stride)                                    \
      for (int64_t lot = 0; lot < lots; lot++)                                              \
        sum[lot] += *chance * from[lot];                                                    \
  }
ADD_EXPECTED(add_floats, float)
ADD_EXPECTED(add_doubles, double)

/* Fills the `next` arrays for the lots from `first` to before `end`, and returns the expected gap
 * for deciding unseen. Outcomes that are passed over count as the worst, in next_upper. */
INLINE double expect(Cell *cell, const LatticeRow *target, int64_t first, int64_t end,
                     int with_lower) {
  const Sequence *all = cell->all;
  const int64_t from = cell->row->inspected, n = target->inspected - from;
  const int64_t stored = all->lots - target->first_lot, lots = MIN(end, all->lots) - first;
  const double least = MAX(TAILS * slack_for(cell, (double)n) / (target->worst + 1e-300), UNLIKELY);
  for (int64_t lot = first; lot < end; lot++) {
    cell->next_upper[lot] = cell->next_fewest[lot] = cell->next_most[lot] = 0;
  }

  double gap = 0, lost = 0;
  Stretch middle = target->break_even;
  for (int i = 0; i <= STRETCHES; i++) {
    /* Where break_even meets a stretch, they share their chances. Otherwise it goes last. */
    const Stretch band = i < STRETCHES && lots > 0 ? target->band[i] : NO_CELLS;
    const int shared = i == STRETCHES || width_of(within(middle, band.first, band.last));
    Stretch cells = i < STRETCHES ? band : middle;
    if (shared) {
      cells.first = MIN(cells.first, middle.first);
      cells.last = MAX(cells.last, middle.last);
    }
    const Stretch reached =
        likely(&all->model, from, cell->x, n, cells, least, cell->chance, &lost);
    if (shared) {
      const Stretch part = within(middle, reached.first, reached.last);
      for (int64_t y = 0; y < width_of(part); y++) {
        gap += cell->chance[part.first - cells.first + y] * target->unseen_gap[part.place + y];
      }
      middle = NO_CELLS;
    }
    cell->steps += 10 * width_of(reached) + (width_of(cells) ? 500 : 0);
    const Stretch part = within(band, reached.first, reached.last);
    if (!width_of(part)) {
      continue;
    }
    const double *chance = cell->chance + (part.first - cells.first);
    const int64_t count = width_of(part), skip = first - target->first_lot;
    add_floats(cell->next_upper + first, lots, chance, count,
               target->upper + part.place * stored + skip, stored);
    cell->steps += count * (lots + 4) / (with_lower ? 1 : 3);
    if (!with_lower) {
      continue;
    }
    const double *lower = target->lower + part.place * 2 * stored + skip;
    add_doubles(cell->next_fewest + first, lots, chance, count, lower, 2 * stored);
    add_doubles(cell->next_most + first, lots, chance, count, lower + stored, 2 * stored);
  }
  for (int64_t lot = first; lot < end; lot++) {
    cell->next_upper[lot] += lost * target->worst;
  }
  return gap;
}

/* This lot's regret with a sample of n is this plus n (per_item + learnt). */
INLINE double regret_at_zero(const Cell *cell, int64_t lot, double learnt) {
  return cell->unseen[lot] + cell->all->model.ki - cell->all->size[lot] * learnt;
}

/* The policy's samples that count on the target: just reaching it, and the whole lot. */
INLINE void try_policy(Cell *cell, int64_t lot, const LatticeRow *target, double learnt) {
  const double reach = (double)(target->inspected - cell->row->inspected),
               size = cell->all->size[lot];
  const double slope = cell->per_item + learnt, n = slope < 0 ? size : reach;
  const double regret = regret_at_zero(cell, lot, learnt) + n * slope + cell->next_upper[lot + 1];
  if (target->upper && reach <= cell->longest[lot] && regret < cell->upper[lot]) {
    cell->upper[lot] = regret;
    cell->sample[lot] = (int32_t)n;
  }
}

/* Lowers a lot's two bounds to those of samples that cost `regret` from the row's last total, and
 * `slope` more for each item before it. */
INLINE void lower_to(const Cell *cell, double regret, double slope, double *at_fewest,
                     double *at_most) {
  *at_most = MIN(*at_most, regret);
  *at_fewest = MIN(*at_fewest, regret + slope * (cell->row->inspected - cell->row->fewest));
}

/* Notes that no sample below `tried` learns more than `learnt`, or leaves less regret than `later`
 * to the lots after. Where larger samples are cheaper, none costs less than the whole lot would. */
INLINE void bound_smaller(Cell *cell, int64_t lot, double tried, double learnt, double later,
                          double slack) {
  const double slope = cell->per_item + learnt,
               width = (double)(cell->row->inspected - cell->row->fewest);
  cell->tried[lot] = tried;
  cell->slope[lot] = MAX(slope, 0);
  cell->base[lot] =
      regret_at_zero(cell, lot, learnt) + later + cell->all->size[lot] * MIN(slope, 0);
  const double best = MAX(cell->at_most[lot], cell->at_fewest[lot] - width * cell->slope[lot]);
  const double room = best - slack - cell->base[lot];
  cell->open[lot] = room <= 0 ? 0 : room >= tried * slope ? tried : ceil(room / slope);
}

/* Gives the samples of `fewest` items or more that were not tried their bound. */
INLINE void skip_from(Cell *cell, int64_t lot, double fewest) {
  if (fewest >= cell->tried[lot]) {
    return;
  }
  lower_to(cell, cell->base[lot] + fewest * cell->slope[lot], cell->slope[lot],
           &cell->skipped_fewest[lot], &cell->skipped_most[lot]);
}

/* Any sample from this row's totals to the target's. It is bounded by a cost that is linear in
 * both totals, so only the ends of their ranges matter. */
INLINE void try_any(Cell *cell, int64_t lot, const LatticeRow *target, double learnt,
                    double slack) {
  const double slope = MAX(cell->per_item + learnt, 0), n = near(cell, target);
  const double width = (double)(target->inspected - target->fewest), size = cell->all->size[lot];
  const double fewest = cell->next_fewest[lot + 1], most = cell->next_most[lot + 1];
  const double paid = n * slope + size * MIN(cell->per_item + learnt, 0);
  const double before = cell->at_fewest[lot];
  skip_from(cell, lot, n + width + 1);
  lower_to(cell, regret_at_zero(cell, lot, learnt) + paid + MIN(fewest, most + slope * width),
           slope, &cell->at_fewest[lot], &cell->at_most[lot]);
  if (cell->at_fewest[lot] < before) {
    cell->ahead[lot] = (double)(target - cell->targets + 1);
  }
  bound_smaller(cell, lot, n, learnt, MIN(fewest, most), slack);
  /* The policy cannot count on this target, so it needs the one before. */
  if (!target->upper || n + width > cell->longest[lot]) {
    cell->open[lot] = n;
  }
}

/* How many of the targets a sample of fewer than n items can reach. */
INLINE int64_t count_below(const Cell *cell, const LatticeRow *targets, int64_t count, double n) {
  int64_t low = 0;
  while (low < count) {
    int64_t middle = (low + count) / 2;
    if (near(cell, &targets[middle]) < n) {
      low = middle + 1;
    } else {
      count = middle;
    }
  }
  return low;
}

/* Tries targets from the farthest down, at least `stride` apart, and skips those that the last one
 * tried rules out. Returns whether every target was tried or ruled out. */
INLINE int scan(Cell *cell, const LatticeRow *targets, int64_t count, int64_t stride) {
  const int64_t first_lot = cell->row->first_lot, lots = cell->all->lots;
  for (int64_t lot = first_lot; lot < lots; lot++) {
    cell->skipped_fewest[lot] = cell->skipped_most[lot] = INFINITY;
    bound_smaller(cell, lot, cell->longest[lot] + 1, cell->gap, 0,
                  slack_for(cell, cell->all->size[lot]));
  }
  cell->steps += 15 * (lots - first_lot);
  int whole = 1;
  for (int64_t allowed = count;; allowed = count - (stride - 1)) {
    int32_t open = 0;
    for (int64_t lot = first_lot; lot < lots; lot++) {
      open = MAX(open, (int32_t)cell->open[lot]);
    }
    cell->steps += lots - first_lot;
    count = count_below(cell, targets, count, open);
    if (count > MAX(allowed, 0)) {
      count = allowed;
      whole = 0;
    }
    if (count <= 0) {
      break;
    }
    const LatticeRow *target = &targets[--count];
    const double n = near(cell, target);
    int64_t first = first_lot, last = lots - 1;
    while (cell->open[first] <= n) {
      first++;
    }
    while (cell->open[last] <= n) {
      last--;
    }
    const double learnt = cell->gap - expect(cell, target, first + 1, last + 2, 1);
    const double slack = slack_for(cell, n);
    for (int64_t lot = first; lot <= last; lot++) {
      if (n > cell->longest[lot]) {
        continue;
      }
      try_policy(cell, lot, target, learnt);
      try_any(cell, lot, target, learnt, slack);
    }
    cell->steps += 30 * (last - first + 1);
  }
  return whole;
}

/* Bounds every sample. Coarse scans go first, since a good sample rules out many others. */
INLINE void try_samples(Cell *cell, const LatticeRow *targets, int64_t count) {
  count = count_below(cell, targets, count, cell->all->largest + 1);
  if (!count) {
    return;
  }
  int64_t stride = count / FINER;
  while (!scan(cell, targets, count, stride > 2 ? stride : 1)) {
    stride /= FINER;
  }
  for (int64_t lot = cell->row->first_lot; lot < cell->all->lots; lot++) {
    skip_from(cell, lot, near(cell, targets));
    cell->at_fewest[lot] = MIN(cell->at_fewest[lot], cell->skipped_fewest[lot]);
    cell->at_most[lot] = MIN(cell->at_most[lot], cell->skipped_most[lot]);
  }
}

/* Adds deciding unseen, from the last lot back. No regret ends below least[lot], if that is given.
 */
INLINE void settle_upper(Cell *cell, const double *least) {
  double later = 0;
  for (int64_t lot = cell->all->lots - 1; lot >= cell->row->first_lot; lot--) {
    if (cell->unseen[lot] + later < cell->upper[lot]) {
      cell->upper[lot] = cell->unseen[lot] + later;
      cell->sample[lot] = 0;
    }
    if (least) {
      cell->upper[lot] = MIN(MAX(cell->upper[lot], least[lot]), cell->fixed[lot]);
    }
    later = cell->upper[lot];
  }
}

/* Adds the choices that stay in this row. A sample that does so shows no more than the row does. */
INLINE void settle_lower(Cell *cell) {
  const double width = (double)(cell->row->inspected - cell->row->fewest), ki = cell->all->model.ki;
  double at_fewest = 0, at_most = 0;
  for (int64_t lot = cell->all->lots - 1; lot >= cell->row->first_lot; lot--) {
    const double unseen = cell->unseen[lot], size = cell->all->size[lot];
    double moved = ki + width * cell->per_item + at_most, stayed = 0;
    if (cell->per_item < 0 && width > size) {
      stayed = MIN(ki + size * cell->per_item, 0);
      moved = stayed + at_most;
    }
    at_fewest = unseen + MIN(stayed + at_fewest, moved);
    if (at_fewest < cell->at_fewest[lot]) {
      cell->ahead[lot] = 0;
    }
    at_fewest = MIN(cell->at_fewest[lot], at_fewest);
    at_most = MIN(cell->at_most[lot], unseen + stayed + at_most);
    at_fewest = MAX(at_fewest, 0);
    at_most = MAX(at_most, 0);
    cell->at_fewest[lot] = at_fewest;
    cell->at_most[lot] = at_most;
  }
}

/* The proof needs a stored regret never to be below that of the next row, in a lot that can begin
 * there. This gives those expectations, or nothing if the fixed actions need no such proof. */
INLINE const double *next_rows_regrets(Cell *cell, const LatticeRow *next) {
  const Sequence *all = cell->all;
  int64_t first = cell->row->first_lot, last = all->lots - 1;
  while (last >= first && cell->sample[last] < 0) {
    last--;
  }
  if (last < first) {
    return NULL;
  }
  for (; first < all->lots && all->before[first] < next->inspected; first++) {
    cell->next_upper[first] = 0;
  }
  if (first < all->lots) {
    expect(cell, next, first, all->lots, 0);
  }
  return cell->next_upper;
}

INLINE void store(const Cell *cell, int64_t place) {
  const LatticeRow *row = cell->row;
  const int64_t first = row->first_lot, stored = cell->all->lots - first;
  for (int64_t lot = first; lot < cell->all->lots; lot++) {
    row->upper[place * stored + (lot - first)] = (float)(cell->upper[lot] * (1 + 1e-7));
    row->lower[place * 2 * stored + (lot - first)] = cell->at_fewest[lot];
    row->lower[(place * 2 + 1) * stored + (lot - first)] = cell->at_most[lot];
    row->choice[place * stored + (lot - first)] =
        (Choice){(float)(cell->upper[lot] - cell->at_fewest[lot]), (int32_t)cell->ahead[lot]};
  }
}

/* The policy's own choice, among all the targets that the true rate would not rule out. */
INLINE void look_ahead(Cell *cell, const LatticeRow *targets, int64_t count) {
  const double slope = cell->per_item + cell->gap;
  for (const LatticeRow *target = targets; target < targets + count && target->upper; target++) {
    const double n = (double)(target->inspected - cell->row->inspected);
    int64_t first = cell->all->lots, last = -1;
    for (int64_t lot = cell->row->first_lot; lot < cell->all->lots; lot++) {
      double least =
          regret_at_zero(cell, lot, cell->gap) + (slope < 0 ? cell->all->size[lot] : n) * slope;
      if (n <= cell->longest[lot] && least < cell->upper[lot]) {
        first = MIN(first, lot);
        last = lot;
      }
    }
    if (last < 0) {
      break;
    }
    const double learnt = cell->gap - expect(cell, target, first + 1, last + 2, 0);
    for (int64_t lot = first; lot <= last; lot++) {
      try_policy(cell, lot, target, learnt);
    }
  }
  settle_upper(cell, NULL);
}

/* Starts a cell from its fixed actions. */
INLINE void begin(Cell *cell, const Source *source, int64_t x, int64_t place) {
  const Sequence *all = cell->all;
  const Model *model = &all->model;
  const double *gaps = source->gaps + place * all->rate_count;
  cell->x = x;
  cell->gap = model->ka * gaps[0];
  cell->slack = source->slack[place];
  cell->per_item = excess(model, (model->r0 + x) / (model->t0 + cell->row->inspected));
  cell->sample = source->sample + place * all->lots;
  double fixed = 0;
  for (int64_t lot = all->lots - 1; lot >= cell->row->first_lot; lot--) {
    const double own = lot_gap(all, gaps, lot);
    cell->unseen[lot] = own - MIN(model->ki + all->size[lot] * cell->per_item, 0);
    fixed += own;
    cell->fixed[lot] = cell->upper[lot] = cell->at_fewest[lot] = cell->at_most[lot] = fixed;
    cell->sample[lot] = -1;
    cell->ahead[lot] = 0;
  }
  cell->steps += 30 * (all->lots - cell->row->first_lot);
}

/* How many numbers solve_cells needs as room, if no target has more than `cells` cells in all. */
EXPORT int64_t room_for_cells(const Sequence *all, int64_t cells) {
  return ARRAYS * (all->lots + 1) + cells;
}

/* Solves every `stride`th cell of a row, from `start` on, against the rows after it. A target
 * without `upper` is the end of the lattice; a row without it only wants the policy's samples.
 * Returns a measure of the work done. */
EXPORT WIDEST int64_t solve_cells(const Sequence *all, const LatticeRow *row, const Source *source,
                                  int64_t start, int64_t stride, const LatticeRow *targets,
                                  int64_t target_count, double *room) {
  Cell cell = {
      .all = all, .row = row, .targets = targets, .chance = room + ARRAYS * (all->lots + 1)};
  double **arrays[ARRAYS] = {
      &cell.unseen,    &cell.fixed,          &cell.longest,      &cell.upper,
      &cell.at_fewest, &cell.at_most,        &cell.next_upper,   &cell.next_fewest,
      &cell.next_most, &cell.tried,          &cell.base,         &cell.slope,
      &cell.open,      &cell.skipped_fewest, &cell.skipped_most, &cell.ahead};
  for (int i = 0; i < ARRAYS; i++) {
    *arrays[i] = room + i * (all->lots + 1);
  }
  for (int64_t lot = row->first_lot; lot < all->lots; lot++) {
    cell.longest[lot] = MAX(MIN(all->size[lot], all->before[lot + 1] - row->inspected), 0);
  }

  for (int i = 0; i < STRETCHES; i++) {
    for (int64_t x = row->band[i].first + start; x <= row->band[i].last; x += stride) {
      const int64_t place = row->band[i].place + (x - row->band[i].first);
      begin(&cell, source, x, place);
      if (!row->upper) {
        look_ahead(&cell, targets, target_count);
        continue;
      }
      try_samples(&cell, targets, target_count);
      settle_upper(&cell, next_rows_regrets(&cell, targets));
      settle_lower(&cell);
      store(&cell, place);
    }
  }
  return cell.steps;
}

/* ---- Finding where the bracket's width arises. No bound depends on this. */

/* Leads the flow in one cell on through its lots' choices. A choice leaves part of its width to the
 * cells that it leads to, and the rest is the error of the row where it ends. */
static void follow_cell(const Sequence *all, const LatticeRow *row, int64_t x, int64_t place,
                        double least, double *errors, double *chance) {
  const int64_t lots = all->lots - row->first_lot;
  const Choice *choice = row->choice + place * lots;
  float *flow = row->flow + place * lots;
  /* A sample from the row's fewest items pays for those that the row gave away. */
  const double rate = (all->model.r0 + x) / (all->model.t0 + row->inspected);
  const double repaid = (row->inspected - row->fewest) * MAX(excess(&all->model, rate), 0);
  Stretch reached[STRETCHES] = {0};
  for (int64_t lot = 0, known = 0; lot < lots; lot++) {
    if (flow[lot] == 0) {
      continue;
    }
    const int64_t ahead = choice[lot].ahead, next = row->first_lot + lot + 1;
    const LatticeRow *target = row + ahead;
    errors[ahead] += flow[lot] * (choice[lot].width + (ahead ? repaid : 0));
    if (ahead) {
      errors[0] -= flow[lot] * repaid;
    }
    if (next == all->lots || flow[lot] * (fabs(choice[lot].width) + repaid) < least) {
      continue;
    }
    if (!ahead) {
      flow[lot + 1] += flow[lot];
      errors[0] -= flow[lot] * choice[lot + 1].width;
      continue;
    }
    for (int i = 0; i < STRETCHES; i++) {
      const Stretch band = target->band[i];
      double lost = 0;
      if (ahead != known) {
        reached[i] = likely(&all->model, row->inspected, x, target->inspected - row->inspected,
                            band, 1e-5, chance + band.place, &lost);
      }
      const Stretch cells = within(band, reached[i].first, reached[i].last);
      for (int64_t y = cells.place; y < cells.place + width_of(cells); y++) {
        const int64_t at = y * (all->lots - target->first_lot) + (next - target->first_lot);
        target->flow[at] += (float)(flow[lot] * chance[y]);
        errors[ahead] -= flow[lot] * chance[y] * target->choice[at].width;
      }
    }
    known = ahead;
  }
}

/* The same for a row, which its targets follow. It adds to errors[rows ahead], and follows no flow
 * whose error is below `least`. */
EXPORT void follow_row(const Sequence *all, const LatticeRow *row, double least, double *errors,
                       double *room) {
  for (int i = 0; i < STRETCHES; i++) {
    for (int64_t cell = 0; cell < width_of(row->band[i]); cell++) {
      follow_cell(all, row, row->band[i].first + cell, row->band[i].place + cell, least, errors,
                  room);
    }
  }
}
