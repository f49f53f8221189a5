/* The exact solver's loops, for a block of rows in one lot. They are described in
 * docs/development/solver.md, under "The exact solver".
 *
 * A sample takes a source cell to a target row. A sweep leaps from eight targets to the block, and
 * steps back through it one item at a time, so in each row it knows eight samples for each cell.
 */
#define DESCRIBE_STRUCTS
#include "kernel.h"

#include "leap.h"

enum { LANES = 8, STAGE = 32 }; /* a sweep narrows after each STAGE rows */
typedef double Lanes[LANES];
#define EACH_LANE for (int lane = 0; lane < LANES; lane++)
#define ALL_LANES AS_A_LOOP EACH_LANE

/* The cells for which some of a sweep's samples may still be best. None if first > last. */
typedef struct {
  double low, high;    /* means */
  int64_t first, last; /* rows */
} Open;
static const Open CLOSED = {2, -1, INT64_MAX, -1};

/* An expectation in one row, for eight targets. It counts as zero outside its cells. */
typedef struct {
  Prospect prospect;
  Lanes *at; /* [x] */
  Stretch cells;
} Wave;

typedef struct {
  Lot lot;
  int64_t first, end; /* rows */
  int stretch;        /* the one that is being solved */
  double *saving;     /* [cell of the block]: the best so far, over deciding this lot unseen */
  uint16_t *sample;   /* [cell of the block]: its n */
  Wave later, rest;   /* what a sample gains for the later lots, and for each item that it leaves */
  Tables tables;
} Block;

/* A row's cells in the stretch, with their places in the block. */
INLINE Stretch cells_of(const Block *block, int64_t row) {
  Stretch cells = block->lot.band[STRETCHES * row + block->stretch];
  cells.place -= block->lot.band[STRETCHES * block->first].place;
  return cells;
}

/* Those of the cells whose means lie from low to high. */
INLINE Stretch between(const Model *model, int64_t row, Stretch cells, double low, double high) {
  const double slight = 1e-3 / (model->t0 + row); /* for rounding */
  return within(cells, last_below(model, row, low - slight) + 1,
                last_below(model, row, high + slight));
}

INLINE void include(Open *open, int64_t row, double rate) {
  open->low = MIN(open->low, rate);
  open->high = MAX(open->high, rate);
  open->first = MIN(open->first, row);
  open->last = MAX(open->last, row);
}

/* What each item of a sample costs, with its part of the margin by which a sample must win. */
INLINE double price(const Lot *lot, double rate) {
  return excess(&lot->model, rate) + lot->tie / 2 / lot->size;
}

/* ---- Waves */

/* Makes the wave hold just these cells. */
INLINE void cover(Wave *wave, Stretch cells) {
  const Stretch had =
      width_of(wave->cells) ? wave->cells : (Stretch){cells.last + 1, cells.last, 0};
  for (int64_t x = cells.first; x <= MIN(cells.last, had.first - 1); x++) {
    memset(wave->at[x], 0, sizeof(Lanes));
  }
  for (int64_t x = MAX(cells.first, had.last + 1); x <= cells.last; x++) {
    memset(wave->at[x], 0, sizeof(Lanes));
  }
  wave->cells = cells;
}

/* The next item gains something in the one cell where it decides the mean's side of the kink. */
INLINE void add_gain(Wave *wave, const Model *model, int64_t row, Stretch cells, Kink kink) {
  const double t = model->t0 + row, x = floor(kink.rate * (t + 1) - model->r0);
  if (x < cells.first || x > cells.last) {
    return;
  }
  const double r = model->r0 + x, below = kink.rate * (t + 1) - r;
  const double gain = kink.drop * MIN((t - r) * below, r * (1 - below)) / (t * (t + 1));
  cover(wave, cells);
  ALL_LANES wave->at[(int64_t)x][lane] += gain;
}

/* From row + 1 to these cells of row: the next item is defective with the cell's mean rate. */
INLINE void step_back(Wave *wave, const Model *model, int64_t row, Stretch cells) {
  if (width_of(wave->cells)) {
    cover(wave, (Stretch){cells.first, cells.last + 1, 0});
    enum { PACKS = LANES / PACKED };
    const double per_item = 1 / (model->t0 + row);
    Pack r = (Pack){0} + (model->r0 + cells.first), *at = (Pack *)wave->at[cells.first];
    for (int64_t count = width_of(cells); count; count--, at += PACKS, r += 1) {
      for (int i = 0; i < PACKS; i++) {
        at[i] += r * per_item * (at[PACKS + i] - at[i]);
      }
    }
    wave->cells = cells;
  }
  for (int64_t k = 0; k < wave->prospect.kink_count; k++) {
    add_gain(wave, model, row, cells, wave->prospect.kinks[k]);
  }
}

/* Starts one lane of the wave in these cells of a row, n items before its target. */
INLINE void launch(Block *block, Wave *wave, int lane, int64_t row, Stretch cells, int64_t n) {
  const int was_zero = !width_of(wave->cells);
  cover(wave, cells);
  for (int64_t x = cells.first; x <= cells.last; x++) {
    wave->at[x][lane] = 0;
  }
  double *out = &wave->at[cells.first][lane];
  if (!expect_gains(&block->lot, wave->prospect, row, cells, n, block->tables, out, LANES) &&
      was_zero) {
    wave->cells = NO_CELLS;
  }
}

/* ---- Judging samples */

/* Each lane stands for the `spacing` totals up to its target, and knows what the items up to that
 * show. It is a real sample if that is within the lot. Showing more never costs more, so it also
 * bounds the others, and a cell where one may still be best joins the lane's `still_open`. */
INLINE void judge_row(const Block *block, int64_t row, Stretch cells, const int64_t *target,
                      int64_t start, int64_t spacing, Open *still_open) {
  static const Lanes ZERO = {0};
  const Lot lot = block->lot;
  const double size = (double)lot.size;
  const int has_later = width_of(block->later.cells) > 0;
  const int has_rest = width_of(block->rest.cells) > 0;
  Lanes seen, fewest, setup;
  EACH_LANE {
    seen[lane] = (double)(target[lane] - row);
    fewest[lane] = (double)MAX(start + lane * spacing + 1 - row, 1);
    setup[lane] = fewest[lane] <= MIN(seen[lane], size) ? lot.model.ki + lot.tie / 2 : INFINITY;
  }
  for (int64_t x = cells.first, cell = cells.place; x <= cells.last; x++, cell++) {
    const double rate = rate_in(&lot.model, row, x), per_item = price(&lot, rate);
    const double *later = has_later ? block->later.at[x] : ZERO;
    const double *rest = has_rest ? block->rest.at[x] : ZERO;
    double best = block->saving[cell];
    Lanes gain, slope, bound;
    int64_t hopeful = 0;
    ALL_LANES {
      gain[lane] = later[lane] + size * rest[lane] - setup[lane];
      slope[lane] = per_item + rest[lane];
      bound[lane] = gain[lane] - fewest[lane] * slope[lane];
      /* Where larger samples are cheaper, the whole lot is best, and that is known. */
      hopeful |= (bound[lane] > best) & (slope[lane] >= 0);
    }
    if (!hopeful) {
      continue;
    }
    EACH_LANE {
      const double saving = gain[lane] - seen[lane] * slope[lane];
      if (saving > best && seen[lane] <= size) {
        best = saving;
        block->sample[cell] = (uint16_t)seen[lane];
      }
    }
    block->saving[cell] = best;
    if (spacing == 1) {
      continue;
    }
    EACH_LANE {
      if (bound[lane] > best && slope[lane] >= 0) {
        include(&still_open[lane], row, rate);
      }
    }
  }
}

/* Judges the samples from the open cells to the LANES * spacing totals after `start`. */
INLINE void sweep(Block *block, Open open, int64_t start, int64_t spacing, Open *still_open) {
  const Lot *lot = &block->lot;
  const Model *model = &lot->model;
  int64_t target[LANES];
  EACH_LANE target[lane] = MIN(start + (lane + 1) * spacing, open.last + lot->size);
  const Stretch first_row =
      between(model, open.first, (Stretch){0, open.first, 0}, open.low, open.high);
  block->later.cells = block->rest.cells = NO_CELLS;
  const int64_t stages = 1 + (open.last - open.first) / STAGE;
  const double rarity = lot->rarity + log((double)stages);
  double margin = 0;
  for (int64_t row = open.last, waiting = LANES - 1; row >= open.first; row--) {
    /* A wave needs only the cells that the open cells below are likely to pass through. */
    if ((open.last - row) % STAGE == 0) {
      margin = drift(model, open.first, row - open.first, open.low, open.high, rarity);
    }
    const Stretch cells = between(model, row, (Stretch){first_row.first, row, 0}, open.low - margin,
                                  open.high + margin);
    if (row < open.last) {
      step_back(&block->later, model, row, cells);
      step_back(&block->rest, model, row, cells);
    }
    for (; waiting >= 0 && target[waiting] >= row; waiting--) {
      if (start + waiting * spacing >= target[waiting]) {
        continue;
      }
      launch(block, &block->later, (int)waiting, row, cells, target[waiting] - row);
      launch(block, &block->rest, (int)waiting, row, cells, target[waiting] - row);
    }
    const Stretch judged = between(model, row, cells_of(block, row), open.low, open.high);
    if (width_of(judged)) {
      judge_row(block, row, judged, target, start, spacing, still_open);
    }
  }
}

/* ---- A block's stretch, from start to finish */

/* Whether the whole lot is surely the best sample. No sample gains more for an item that it leaves
 * than ka times the rate's variance, over four times the mean's distance from kr/ka. */
INLINE int whole_lot_is_best(const Lot *lot, int64_t row, int64_t x) {
  const Model *model = &lot->model;
  const double rate = rate_in(model, row, x), distance = fabs(rate - model->kr / model->ka);
  return -price(lot, rate) * 4 * distance * (model->t0 + row + 1) > model->ka * rate * (1 - rate);
}

/* Starts a row with no sample, or with the whole lot where each item pays for itself. */
INLINE void begin_row(Block *block, int64_t row, Open *open) {
  const Lot *lot = &block->lot;
  const Model model = lot->model;
  Stretch cells = cells_of(block, row);
  const int64_t place = lot->band[STRETCHES * row + block->stretch].place;
  for (int64_t i = 0; i < width_of(cells); i++) {
    block->saving[cells.place + i] = lot->later_saving ? lot->later_saving[place + i] : 0;
    block->sample[cells.place + i] = 0;
  }
  const Stretch paying =
      between(&model, row, cells, model.kv / (model.ka - model.kr), 1 - model.kv / model.kr);
  double *gain = block->later.at[0];
  memset(gain, 0, width_of(paying) * sizeof *gain);
  expect_gains(lot, block->later.prospect, row, paying, lot->size, block->tables, gain, 1);
  for (int64_t i = 0; i < width_of(paying); i++) {
    const double all =
        model.ki + lot->size * excess(&model, rate_in(&model, row, paying.first + i));
    if (gain[i] - all - lot->tie > block->saving[paying.place + i]) {
      block->saving[paying.place + i] = gain[i] - all - lot->tie,
                                   block->sample[paying.place + i] = (uint16_t)lot->size;
    }
  }
  while (width_of(cells) && whole_lot_is_best(lot, row, cells.first)) {
    cells.first++;
  }
  while (width_of(cells) && whole_lot_is_best(lot, row, cells.last)) {
    cells.last--;
  }
  if (!width_of(cells)) {
    return;
  }
  include(open, row, rate_in(&model, row, cells.first));
  include(open, row, rate_in(&model, row, cells.last));
}

/* Sweeps at ever finer spacings. Each lane that stays open becomes a sweep of the next level. */
INLINE void try_samples(Block *block, Open all, Open *level, Open *next) {
  const int64_t size = block->lot.size;
  int64_t spacing = 1;
  while (spacing * LANES < size) {
    spacing *= LANES;
  }
  int64_t count = (all.last - all.first + size - 1) / (LANES * spacing) + 1;
  for (int64_t i = 0; i < count; i++) {
    level[i] = all;
    level[i].first = MAX(all.first, all.first + i * LANES * spacing + 1 - size);
    level[i].last = MIN(all.last, all.first + (i + 1) * LANES * spacing - 1);
  }
  for (; spacing; spacing /= LANES, count *= LANES) {
    for (int64_t i = 0; spacing > 1 && i < count * LANES; i++) {
      next[i] = CLOSED;
    }
    for (int64_t i = 0; i < count; i++) {
      if (level[i].first <= level[i].last) {
        sweep(block, level[i], all.first + i * LANES * spacing, spacing,
              spacing > 1 ? next + i * LANES : NULL);
      }
    }
    Open *done = level;
    level = next;
    next = done;
  }
}

/* Restates each saving as one over the best fixed action, which may be to inspect all. */
INLINE void finish_row(const Block *block, int64_t row) {
  const Lot lot = block->lot;
  const Stretch cells = cells_of(block, row);
  double *saving = block->saving + cells.place;
  const uint16_t *sample = block->sample + cells.place;
  const double per_item = 1 / (lot.model.t0 + row), tie_per_item = lot.tie / 2 / lot.size;
  for (int32_t i = 0; i < (int32_t)width_of(cells); i++) {
    const double rate = (lot.model.r0 + ((int32_t)cells.first + i)) * per_item;
    const double all = lot.model.ki + lot.size * excess(&lot.model, rate);
    const double penalty = MIN(sample[i], 1) * (lot.tie / 2) + sample[i] * tie_per_item;
    const double saved = saving[i] + penalty + MIN(all, 0);
    saving[i] = saved < lot.negligible ? 0 : saved;
  }
}

/* How many numbers solve_block needs as room, if no sample takes the total past `items`. */
EXPORT int64_t room_for_block(int64_t items) {
  return (2 * LANES + 6 + 2 * sizeof(Open) / sizeof(double)) * (items + 2 * BATCH) + LANES;
}

/* Solves the rows from `first` to before `end`: each cell's saving over the best fixed actions, and
 * its sample. It reads no later saving of an earlier row. Any blocks may be solved at the same
 * time. */
EXPORT WIDEST void solve_block(const Lot *lot, int64_t first, int64_t end, double *saving,
                               uint16_t *sample, double *room) {
  const Kink break_even = {lot->model.kr / lot->model.ka, lot->model.ka};
  const int64_t span = end - 1 + lot->size + 2 * BATCH;
  Lanes *waves = (Lanes *)((char *)room + (0 - (uintptr_t)room) % sizeof(Lanes));
  double *tables = waves[2 * span];
  Open *levels = (Open *)(tables + 6 * span);
  Block block = {
      *lot,
      first,
      end,
      0,
      saving,
      sample,
      .later = {{lot->later_kinks, lot->later_kink_count, lot->later_saving}, waves, NO_CELLS},
      .rest = {{&break_even, 1, NULL}, waves + span, NO_CELLS},
      .tables = {tables, tables + span, tables + 2 * span, tables + 3 * span, tables + 4 * span,
                 tables + 5 * span}};
  for (; block.stretch < STRETCHES; block.stretch++) {
    Open open = CLOSED;
    for (int64_t row = first; row < end; row++) {
      begin_row(&block, row, &open);
    }
    if (open.first <= open.last) {
      try_samples(&block, open, levels, levels + span);
    }
    for (int64_t row = first; row < end; row++) {
      finish_row(&block, row);
    }
  }
}
