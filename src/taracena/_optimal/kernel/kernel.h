/* What both solvers share. docs/solver.md has the method, and compiled.py repeats each struct.
 *
 * A state is `inspected` items with x defectives among them. A row is the states with one
 * value of `inspected`, and a cell is one state. Every cost here is in money.
 */
#include <math.h>
#include <stdint.h>
#include <string.h>

#include "portable.h"

#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

typedef struct {
  double ki, kv, kr, ka, r0, t0;
} Model;

/* The cells x = first to last of a row. `place` is where the first is stored. */
typedef struct {
  int64_t first, last, place;
} Stretch;

enum { STRETCHES = 2 }; /* a row has one round the low break-even rates, and one round the high */

/* What inspecting an item costs above the better of accepting and rejecting it. */
INLINE double excess(const Model *model, double rate) {
  return model->kv + MAX(model->kr * (rate - 1), (model->kr - model->ka) * rate);
}
