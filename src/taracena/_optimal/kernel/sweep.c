/* The exact solver's loops, for one lot (docs/solver.md, "The exact solver").
 *
 * A sample takes a source cell to a target row. A sweep starts from eight target rows and steps
 * back one item at a time, so on reaching a source row it knows eight samples for each cell.
 */
#define DESCRIBE_STRUCTS
#include "kernel.h"

enum { LANES = 8, MOST_RUNS = 8 };
typedef double Lanes[LANES];
#define EACH_LANE for (int lane = 0; lane < LANES; lane++)
#define ALL_LANES AS_A_LOOP EACH_LANE

/* An expectation in one row, for eight targets. It is zero outside its runs. */
typedef struct {
  Lanes *at;
  int count;
  struct {
    int64_t first, last;
  } run[MOST_RUNS];
} Wave;

INLINE double tie_penalty(const Lot *lot, double n) { return lot->tie / 2 * (1 + n / lot->size); }

INLINE double rate_in(const Lot *lot, int64_t row, int64_t x) {
  return (lot->model.r0 + x) * (1 / (lot->model.t0 + row));
}

INLINE float rounded_down(double saving) { return (float)(saving * (1 - 2e-7)); }

/* ---- Waves */

/* Makes some run cover first to last. Runs may then overlap, until the next step. */
INLINE void cover(Wave *wave, int64_t first, int64_t last) {
  int i = 0;
  while (i < wave->count && wave->run[i].last + LANES < first) i++;
  if (wave->count < MOST_RUNS && (i == wave->count || last + LANES < wave->run[i].first)) {
    memmove(&wave->run[i + 1], &wave->run[i], (wave->count++ - i) * sizeof *wave->run);
    wave->run[i].first = first, wave->run[i].last = last;
    return;
  }
  i = MIN(i, wave->count - 1);
  wave->run[i].first = MIN(wave->run[i].first, first);
  wave->run[i].last = MAX(wave->run[i].last, last);
}

/* From row + 1 to row: the next item is defective with the cell's mean rate. */
INLINE void step_back(Wave *wave, const Model *model, int64_t row) {
  int kept = 0;
  for (int i = 0; i < wave->count; i++) {
    int64_t first = MAX(wave->run[i].first - 1, 0), last = wave->run[i].last;
    if (kept && first <= wave->run[kept - 1].last + 1) {
      wave->run[kept - 1].last = MAX(wave->run[kept - 1].last, last);
    } else {
      wave->run[kept].first = first, wave->run[kept++].last = last;
    }
  }
  wave->count = kept;
  double per_item = 1 / (model->t0 + row), r0 = model->r0;
  for (int i = 0; i < kept; i++) {
    int64_t last = wave->run[i].last = MIN(wave->run[i].last, row);
    Lanes *at = wave->at;
    for (int64_t x = wave->run[i].first; x <= last; x++) {
      double rate = (r0 + x) * per_item;
      ALL_LANES at[x][lane] += rate * (at[x + 1][lane] - at[x][lane]);
    }
  }
  EACH_LANE wave->at[row + 1][lane] = 0;
}

/* The next item gains something in the one cell where it decides the mean's side of the kink. */
INLINE void add_gain(Wave *wave, const Model *model, int64_t row, Kink kink, const Lanes begun) {
  double t = model->t0 + row, x = floor(kink.rate * (t + 1) - model->r0);
  if (x < 0 || x > row) return;
  double r = model->r0 + x, below = kink.rate * (t + 1) - r;
  double gain = kink.drop * MIN((t - r) * below, r * (1 - below)) / (t * (t + 1));
  ALL_LANES wave->at[(int64_t)x][lane] += begun[lane] * gain;
  cover(wave, (int64_t)x, (int64_t)x);
}

INLINE int clear_if_below(Lanes gain, double least) {
  int64_t kept = 0;
  ALL_LANES kept |= gain[lane] >= least;
  if (kept) return 0;
  EACH_LANE gain[lane] = 0;
  return 1;
}

INLINE void trim(Wave *wave, double least) {
  int kept = 0;
  for (int i = 0; i < wave->count; i++) {
    int64_t first = wave->run[i].first, last = wave->run[i].last;
    while (first <= last && clear_if_below(wave->at[first], least)) first++;
    while (first < last && clear_if_below(wave->at[last], least)) last--;
    if (first <= last) wave->run[kept].first = first, wave->run[kept++].last = last;
  }
  wave->count = kept;
}

INLINE void load_target(Wave *wave, const Lot *lot, int64_t row, int lane) {
  for (int i = 0; i < STRETCHES; i++) {
    Stretch cells = lot->band[STRETCHES * row + i];
    const double *saving = lot->later_saving + (cells.place - cells.first);
    while (cells.first <= cells.last && saving[cells.first] == 0) cells.first++;
    while (cells.first < cells.last && saving[cells.last] == 0) cells.last--;
    for (int64_t x = cells.first; x <= cells.last; x++) wave->at[x][lane] = saving[x];
    if (cells.first <= cells.last) cover(wave, cells.first, cells.last);
  }
}

/* ---- Judging samples */

/* The part of a stretch that a wave reaches. Elsewhere a sample gains nothing. */
INLINE Stretch touched(Stretch cells, const Wave *one, const Wave *other) {
  int64_t first = cells.last + 1, last = cells.first - 1;
  for (const Wave *wave = one; wave; wave = wave == one ? other : NULL) {
    for (int i = 0; i < wave->count; i++) {
      if (wave->run[i].last < cells.first || wave->run[i].first > cells.last) continue;
      first = MIN(first, wave->run[i].first), last = MAX(last, wave->run[i].last);
    }
  }
  first = MAX(first, cells.first);
  return (Stretch){first, MIN(last, cells.last), cells.place + (first - cells.first)};
}

/* Each lane stands for the sizes fewest to most, and knows what `seen` items show. It is
 * a real sample where seen <= N. Showing more never costs more, so it also bounds the rest. */
INLINE void judge_row(const Lot *lot, int64_t row, const int64_t *target, int64_t spacing,
                      const Wave *later, const Wave *rest) {
  const Model model = lot->model;
  const double size = lot->size, per_seen = 1 / (model.t0 + row), tie_per_item = lot->tie / 2 / size;
  double seen[LANES], fewest[LANES], most[LANES], setup[LANES], least_setup[LANES];
  int64_t lowest = MAX(target[0] - spacing + 1 - row, 1), highest = target[LANES - 1] - row;
  EACH_LANE {
    seen[lane] = target[lane] - row;
    fewest[lane] = MAX(seen[lane] - spacing + 1, 1), most[lane] = MIN(seen[lane], size);
    least_setup[lane] = fewest[lane] <= most[lane] ? lot->model.ki + lot->tie / 2 : INFINITY;
    setup[lane] = seen[lane] <= size ? least_setup[lane] : INFINITY;
  }

  while (was_locked(&lot->busy[row])) give_way();
  for (int i = 0; i < STRETCHES; i++) {
    Stretch cells = touched(lot->open_cells[STRETCHES * row + i], later, rest);
    for (int64_t x = cells.first, cell = cells.place; x <= cells.last; x++, cell++) {
      Sizes open = lot->open[cell];
      if (open.most < lowest || open.fewest > highest) continue;
      double per_item = excess(&model, (model.r0 + x) * per_seen) + tie_per_item;
      double gain[LANES], slope[LANES], bound[LANES], to_beat = lot->to_beat[cell];
      int64_t hopeful = 0;
      const double *for_later = later->at[x], *for_rest = rest->at[x];
      ALL_LANES {
        gain[lane] = for_later[lane] + size * for_rest[lane];
        slope[lane] = per_item + for_rest[lane];
        double cheapest = MIN(fewest[lane] * slope[lane], most[lane] * slope[lane]);
        bound[lane] = gain[lane] - least_setup[lane] - cheapest;
        hopeful += bound[lane] > to_beat;
      }
      if (!hopeful) continue;
      EACH_LANE {
        if (!(bound[lane] > to_beat) || most[lane] < open.fewest || fewest[lane] > open.most) continue;
        /* The winner does not depend on the order of the sweeps, nor so on the threads. */
        double saving = gain[lane] - setup[lane] - seen[lane] * slope[lane];
        if (saving > lot->saving[cell] ||
            (saving == lot->saving[cell] && seen[lane] < lot->sample[cell])) {
          lot->saving[cell] = saving, lot->sample[cell] = (uint16_t)seen[lane];
        }
        if (spacing == 1) continue;
        Sizes *still = &lot->still_open[cell];
        still->fewest = MIN(still->fewest, (uint16_t)fewest[lane]);
        still->most = MAX(still->most, (uint16_t)most[lane]);
      }
    }
  }
  unlock(&lot->busy[row]);
}

/* ---- What exact.py calls. Any of the calls in one phase may run at the same time. */

/* Opens every size in the rows from `first` to before `end`. */
EXPORT void begin_rows(const Lot *given, int64_t first, int64_t end) {
  const Lot copy = *given, *lot = &copy; /* no store can change this one, which speeds the loop */
  for (int64_t row = first; row < end; row++) {
    lot->reach[row] = -1;
    for (int i = 0; i < STRETCHES; i++) {
      Stretch cells = lot->open_cells[STRETCHES * row + i] = lot->band[STRETCHES * row + i];
      for (int64_t x = cells.first, cell = cells.place; x <= cells.last; x++, cell++) {
        double unseen = lot->later_saving ? lot->later_saving[cell] : 0;
        double all = -lot->model.ki - lot->size * excess(&lot->model, rate_in(lot, row, x)) - lot->tie;
        lot->saving[cell] = MAX(unseen, all);
        lot->sample[cell] = all > unseen ? lot->size : 0;
        lot->to_beat[cell] = rounded_down(lot->saving[cell]);
        lot->open[cell] = (Sizes){1, lot->size};
        lot->still_open[cell] = (Sizes){UINT16_MAX, 0};
      }
      if (cells.first <= cells.last) lot->reach[row] = row + lot->size;
    }
  }
}

/* Makes `count` sweeps. Each has its first target and its earliest source row in `sweeps`.
 * `work` has room for two waves, and is zero before and after. */
EXPORT WIDEST void sweep(const Lot *lot, const int64_t (*sweeps)[2], int64_t count,
                         int64_t spacing, char *work) {
  const Model *model = &lot->model;
  const Kink break_even = {model->kr / model->ka, model->ka};
  Lanes *aligned = (Lanes *)(work + (0 - (uintptr_t)work) % sizeof(Lanes));
  /* What a sample gains for the later lots, and for each item of this lot that it leaves. */
  Wave later = {.at = aligned}, rest = {.at = aligned + lot->last_target + 2};

  for (int64_t i = 0; i < count; i++) {
    int64_t target[LANES];
    EACH_LANE target[lane] = MIN(sweeps[i][0] + lane * spacing, lot->last_target);
    Lanes begun = {0};
    int waiting = LANES - 1;
    for (int64_t row = target[waiting] - 1; row >= sweeps[i][1]; row--) {
      for (; waiting >= 0 && target[waiting] == row + 1; waiting--) {
        if (lot->later_saving) load_target(&later, lot, row + 1, waiting);
        begun[waiting] = 1;
      }
      step_back(&later, model, row);
      step_back(&rest, model, row);
      for (int64_t k = 0; k < lot->later_kink_count; k++)
        add_gain(&later, model, row, lot->later_kinks[k], begun);
      add_gain(&rest, model, row, break_even, begun);
      trim(&later, lot->negligible);
      trim(&rest, lot->negligible / lot->size);
      if (row <= lot->last_target - lot->size && lot->reach[row] > target[0] - spacing)
        judge_row(lot, row, target, spacing, &later, &rest);
    }
    trim(&later, INFINITY);
    trim(&rest, INFINITY);
  }
}

/* Ends a level: only the sizes that it found hopeful stay open. */
EXPORT void narrow_rows(const Lot *lot, int64_t first, int64_t end) {
  for (int64_t row = first; row < end; row++) {
    lot->reach[row] = -1;
    for (int i = 0; i < STRETCHES; i++) {
      Stretch *cells = &lot->open_cells[STRETCHES * row + i], left = {0, -1, 0};
      for (int64_t x = cells->first, cell = cells->place; x <= cells->last; x++, cell++) {
        Sizes open = lot->open[cell] = lot->still_open[cell];
        if (!open.most) continue;
        lot->still_open[cell] = (Sizes){UINT16_MAX, 0};
        lot->to_beat[cell] = rounded_down(lot->saving[cell]);
        lot->reach[row] = MAX(lot->reach[row], row + open.most);
        if (left.last < 0) left.first = x, left.place = cell;
        left.last = x;
      }
      *cells = left;
    }
  }
}

/* Restates each saving as one over the best fixed action, which may be to inspect all. */
EXPORT void finish_rows(const Lot *given, int64_t first, int64_t end) {
  const Lot copy = *given, *lot = &copy;
  for (int64_t i = STRETCHES * first; i < STRETCHES * end; i++) {
    Stretch cells = lot->band[i];
    for (int64_t x = cells.first, cell = cells.place; x <= cells.last; x++, cell++) {
      double all = lot->model.ki + lot->size * excess(&lot->model, rate_in(lot, i / STRETCHES, x));
      double penalty = lot->sample[cell] ? tie_penalty(lot, lot->sample[cell]) : 0;
      lot->saving[cell] = MAX(lot->saving[cell] + penalty + MIN(all, 0), 0);
    }
  }
}
