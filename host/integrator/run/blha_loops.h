/* Loops from a BLHA2 library. They can be so slow that one block of points outlasts many steps. So a slice is
 * sampled twice: once to list the points that need a loop, and again when all of those have been fetched,
 * which can pause after any of them. Only the second time counts, or delivers events. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_BLHA_LOOPS_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_BLHA_LOOPS_H

#include "host/integrator/run/run.h"

/* A slice has at most this many points on a rank, since their momenta are kept. */
enum { MOST_LISTED_POINTS = 64 * BLOCK_POINTS };

/* Lists the loops of `range` unless that has been done, and fetches at least one and then as many as it can
 * before omp_get_wtime() passes `deadline`. It may add to the run's `slice_sums`. */
dipolar_status dp_fetch_loops(dipolar_run *run, const point_range *range, double deadline, bool *has_all,
                              dipolar_error *error);

/* A sampler's step between the amplitudes and the weighing, on the host and from any thread. It fills in
 * ROW_LOOP of `count` points, and may change their statuses. */
void dp_exchange_loops(const run_integral *integral, const run_arrays *arrays, int64_t count);

/* Frees the loops of an integral's slice, when that is done or given up. */
void dp_forget_loops(run_integral *integral);

#endif
