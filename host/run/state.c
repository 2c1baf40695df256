#include "host/run/state.h"

#include <math.h>
#include <stdlib.h>

#include "host/support/error.h"

enum { MOST_STATE_MIB = 128 };

dipolar_status dp_allocate_state(run_state *state, int integrals, dipolar_error *error) {
    const size_t grids = (size_t)integrals * (size_t)state->dimensions, sums = (size_t)state->sum_count;
    state->bytes = sizeof(run_cursor) + (size_t)integrals * (sizeof(integral_state) + sums * sizeof(double)) +
                   grids * sizeof(grid_row) + sums * sizeof(exact_sum);
    if (state->bytes >> 20 >= MOST_STATE_MIB)
        return FAIL(
            error, DIPOLAR_ERROR_ARGUMENT,
            "the sums of the run's %d integrals would take %zu MiB, and the limit is %d; use fewer bins",
            integrals, state->bytes >> 20, MOST_STATE_MIB);
    state->cursor = calloc(1, state->bytes);
    if (!state->cursor)
        return FAIL_MEMORY(error);
    state->integrals = (integral_state *)(state->cursor + 1);
    state->grids = (grid_row *)(state->integrals + integrals);
    state->sums = (double *)(state->grids + grids);
    state->round = (exact_sum *)dp_sums_of(state, integrals);
    for (size_t grid = 0; grid < grids; grid++)
        for (int edge = 0; edge <= GRID_BINS; edge++)
            state->grids[grid].edges[edge] = (double)edge / GRID_BINS;
    return DIPOLAR_OK;
}

void dp_move_sums(exact_sum *to, exact_sum *from, int count) {
    const int64_t base = (int64_t)1 << DIGIT_BITS;
    for (int n = 0; n < count; n++) {
        int64_t carry = 0;
        for (int place = 0; place < DIGITS; place++) {
            const int64_t total = to[n].digits[place] + from[n].digits[place] + carry;
            to[n].digits[place] = place + 1 < DIGITS ? total & (base - 1) : total;
            carry = (total - to[n].digits[place]) / base;
            from[n].digits[place] = 0;
        }
    }
}

double dp_round_sum(const exact_sum *sum) {
    double value = 0;
    for (int place = DIGITS - 1; place >= 0; place--)
        value = value * 0x1p32 + (double)sum->digits[place];
    return ldexp(value, LOWEST_BIT);
}

moments dp_moments(double sum, double squares, int64_t points) {
    if (points < 2)
        return (moments){points ? sum : 0, squares};
    const double mean = sum / (double)points;
    return (moments){mean, fmax(squares - sum * mean, 0) / (double)(points - 1)};
}

/* Lepage's smoothing and damping. Returns false if all weights were zero. */
static bool weigh_cells(const grid_row *grid, const double squares[GRID_BINS], double importance[GRID_BINS]) {
    const double damping = 1.2;
    const double uniform_part = 0.02; /* so that no region is left without points */
    double total = 0, damped = 0;
    for (int cell = 0; cell < GRID_BINS; cell++)
        total += squares[cell];
    if (!(total > 0))
        return false;
    for (int cell = 0; cell < GRID_BINS; cell++) {
        const double below = squares[cell > 0 ? cell - 1 : cell],
                     above = squares[cell + 1 < GRID_BINS ? cell + 1 : cell];
        const double share = (below + 2 * squares[cell] + above) / (4 * total);
        importance[cell] = share > 0 ? pow((share - 1) / log(share), damping) : 0;
        damped += importance[cell];
    }
    for (int cell = 0; cell < GRID_BINS; cell++)
        importance[cell] = (1 - uniform_part) * importance[cell] / damped +
                           uniform_part * (grid->edges[cell + 1] - grid->edges[cell]);
    return true;
}

void dp_refine_grid(grid_row *grid, const double squares[GRID_BINS]) {
    double importance[GRID_BINS];
    if (!weigh_cells(grid, squares, importance))
        return;
    const grid_row old = *grid;
    int cell = 0;
    double passed = 0; /* the importance of the cells before `cell` */
    for (int edge = 1; edge < GRID_BINS; edge++) {
        const double wanted = (double)edge / GRID_BINS;
        while (cell + 1 < GRID_BINS && passed + importance[cell] < wanted)
            passed += importance[cell++];
        grid->edges[edge] =
            old.edges[cell] + (old.edges[cell + 1] - old.edges[cell]) * (wanted - passed) / importance[cell];
    }
}
