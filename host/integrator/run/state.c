#include "host/integrator/run/state.h"

#include <math.h>
#include <stdlib.h>

#include "host/base/error.h"

enum { MOST_STATE_MIB = 128 };

dipolar_status dp_allocate_state(run_state *state, int integrals, dipolar_error *error) {
    const size_t grids = (size_t)integrals * (size_t)state->dimensions, sums = (size_t)state->sum_count;
    state->bytes = sizeof(run_cursor) + (size_t)integrals * (sizeof(integral_state) + sums * sizeof(double)) +
                   grids * sizeof(vegas_grid) + sums * sizeof(exact_sum);
    if (state->bytes >> 20 >= MOST_STATE_MIB)
        return FAIL(
            error, DIPOLAR_ERROR_ARGUMENT,
            "the sums of the run's %d integrals would take %zu MiB, and the limit is %d; use fewer bins",
            integrals, state->bytes >> 20, MOST_STATE_MIB);
    state->cursor = calloc(1, state->bytes);
    if (!state->cursor)
        return FAIL_MEMORY(error);
    state->integrals = (integral_state *)(state->cursor + 1);
    state->grids = (vegas_grid *)(state->integrals + integrals);
    state->sums = (double *)(state->grids + grids);
    state->round = (exact_sum *)dp_sums_of(state, integrals);
    for (size_t grid = 0; grid < grids; grid++)
        for (int edge = 0; edge <= VEGAS_CELLS; edge++)
            state->grids[grid].edges[edge] = (double)edge / VEGAS_CELLS;
    return DIPOLAR_OK;
}

void dp_move_sums(exact_sum *to, exact_sum *from, int count) {
    for (int n = 0; n < count; n++) {
        for (int place = 0; place < DIGITS; place++) {
            to[n].digits[place] += from[n].digits[place];
            from[n].digits[place] = 0;
        }
        carry_digits(&to[n]);
    }
}

weight_sum dp_sum_replicas(double sum, double squares, int64_t replicas) {
    const double count = (double)replicas;
    return (weight_sum){sum, replicas < 2 ? squares : fmax(count * squares - sum * sum, 0) / (count - 1)};
}

weight_sum dp_add_round(weight_sum earlier, int64_t earlier_points, const exact_sum *round, round_size size) {
    const int64_t replicas = (size.points + size.replica - 1) / size.replica;
    weight_sum own = dp_sum_replicas(round_sum(&round[0]), round_sum(&round[1]), replicas);
    if (replicas == 1 && earlier_points > 0)
        own.variance = square(own.value - earlier.value * (double)size.points / (double)earlier_points);
    return (weight_sum){earlier.value + own.value, earlier.variance + own.variance};
}

/* Lepage's smoothing and damping. Returns false if all weights were zero. */
static bool weigh_cells(const vegas_grid *grid, const double squares[VEGAS_CELLS],
                        double importance[VEGAS_CELLS]) {
    const double damping = 1.2;
    const double uniform_part = 0.02; /* so that no region is left without points */
    double total = 0, damped = 0;
    for (int cell = 0; cell < VEGAS_CELLS; cell++)
        total += squares[cell];
    if (!(total > 0))
        return false;
    for (int cell = 0; cell < VEGAS_CELLS; cell++) {
        const double below = squares[cell > 0 ? cell - 1 : cell],
                     above = squares[cell + 1 < VEGAS_CELLS ? cell + 1 : cell];
        const double share = (below + 2 * squares[cell] + above) / (4 * total);
        importance[cell] = share > 0 ? pow((share - 1) / log(share), damping) : 0;
        damped += importance[cell];
    }
    for (int cell = 0; cell < VEGAS_CELLS; cell++)
        importance[cell] = (1 - uniform_part) * importance[cell] / damped +
                           uniform_part * (grid->edges[cell + 1] - grid->edges[cell]);
    return true;
}

void dp_refine_grid(vegas_grid *grid, const double squares[VEGAS_CELLS]) {
    double importance[VEGAS_CELLS];
    if (!weigh_cells(grid, squares, importance))
        return;
    const vegas_grid old = *grid;
    int cell = 0;
    double passed = 0; /* the importance of the cells before `cell` */
    for (int edge = 1; edge < VEGAS_CELLS; edge++) {
        const double wanted = (double)edge / VEGAS_CELLS;
        while (cell + 1 < VEGAS_CELLS && passed + importance[cell] < wanted)
            passed += importance[cell++];
        grid->edges[edge] =
            old.edges[cell] + (old.edges[cell + 1] - old.edges[cell]) * (wanted - passed) / importance[cell];
    }
}
