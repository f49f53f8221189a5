/* What both solvers share. docs/development/solver.md has the method.
 *
 * A state is `inspected` items with x defectives among them. A row is the states with one
 * value of `inspected`, and a cell is one state. Every cost here is in money.
 */
#include <math.h>
#include <stdint.h>
#include <string.h>

#include "portable.h"
#include "structs.h"

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

#define NO_CELLS ((Stretch){0, -1, 0})

INLINE int64_t width_of(Stretch cells) { return MAX(cells.last - cells.first + 1, 0); }

/* Those of the cells that lie from first to last. */
INLINE Stretch within(Stretch cells, int64_t first, int64_t last) {
  first = MAX(first, cells.first);
  return (Stretch){first, MIN(last, cells.last), cells.place + (first - cells.first)};
}

/* What inspecting an item costs above the better of accepting and rejecting it. */
INLINE double excess(const Model *model, double rate) {
  return model->kv + MAX(model->kr * (rate - 1), (model->kr - model->ka) * rate);
}
