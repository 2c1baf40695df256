#include "host/integrator/run/state.h"

#include <stdlib.h>

#include "host/base/error.h"

enum { MOST_STATE_MIB = 128 };

dipolar_status dp_allocate_state(run_state *state, int integrals, dipolar_error *error) {
    const size_t grids = (size_t)integrals * (size_t)state->dimensions, sums = (size_t)state->sum_count;
    state->bytes = sizeof(run_position) +
                   (size_t)integrals * (sizeof(integral_state) + sums * sizeof(double)) +
                   grids * sizeof(vegas_grid) + sums * sizeof(exact_sum);
    if (state->bytes >> 20 >= MOST_STATE_MIB)
        return FAIL(
            error, DIPOLAR_ERROR_ARGUMENT,
            "the sums of the run's %d integrals would take %zu MiB, and the limit is %d; use fewer bins",
            integrals, state->bytes >> 20, MOST_STATE_MIB);
    state->position = calloc(1, state->bytes);
    if (!state->position)
        return FAIL_MEMORY(error);
    state->integrals = (integral_state *)(state->position + 1);
    state->grids = (vegas_grid *)(state->integrals + integrals);
    state->sums = (double *)(state->grids + grids);
    state->round = (exact_sum *)dp_sums_of(state, integrals);
    return DIPOLAR_OK;
}
