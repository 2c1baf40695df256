/* Saving a run's state, and restoring one of this or an earlier version. */
#include <string.h>

#include "host/base/error.h"
#include "host/integrator/run/blha_loops.h"
#include "host/integrator/run/run.h"

const void *dipolar_run_state(const dipolar_run *run, size_t *bytes) {
    if (bytes)
        *bytes = run ? run->state.bytes : 0;
    return run ? run->state.position : NULL;
}

static run_position position_of(const void *state, size_t bytes) {
    run_position position = {0};
    if (bytes >= sizeof position)
        memcpy(&position, state, sizeof position);
    return position;
}

/* In version 1 every point was a replica, and the sums held squares where they now hold variances. */
static void upgrade_from_first_version(dipolar_run *run) {
    const int cells = CELL_SUMS(run->integrals[0].table, &run->analysis);
    for (int number = 0; number < run->integral_count; number++) {
        double *sums = dp_sums_of(&run->state, number);
        for (int n = SUMS_OF_WEIGHTS; n < cells; n += 2)
            sums[n + 1] = dp_sum_replicas(sums[n], sums[n + 1], run->state.integrals[number].points).variance;
    }
    if (run->state.position->done > 0)
        dp_accumulate_round(run, 1);
    for (int number = 0; number < run->integral_count; number++)
        dp_set_round(run, number, run->state.integrals[number].round);
}

static dipolar_status restore(dipolar_run *run, const void *state, size_t bytes, bool upgrades,
                              dipolar_error *error) {
    if (bytes != run->state.bytes || !dp_is_valid_state(run, state))
        return FAIL(error, DIPOLAR_ERROR_INPUT, "the state is damaged");
    const uint64_t fingerprint = run->state.position->fingerprint;
    memmove(run->state.position, state, bytes);
    run->state.position->fingerprint = fingerprint;
    if (upgrades)
        upgrade_from_first_version(run);
    for (int n = 0; n < run->integral_count; n++) {
        run->integrals[n].seconds_per_point = 0;
        dp_forget_loops(&run->integrals[n]);
    }
    run->slice_points = 0;
    run->has_failed = false;
    dp_update_results(run);
    return DIPOLAR_OK;
}

dipolar_status dp_restore_first_version(dipolar_run *run, const void *state, size_t bytes,
                                        dipolar_error *error) {
    return restore(run, state, bytes, true, error);
}

/* Version 1's fingerprint held the size of the recursion's tables, which is no longer known. So a run with
 * the recursion takes any fingerprint that carries no version. */
static bool is_first_version(const dipolar_run *run, uint64_t fingerprint) {
    bool recurses = false;
    for (int n = 0; n < run->integral_count; n++)
        recurses = recurses ||
                   dipolar_plan_amplitudes(run->integrals[n].class->plan) == DIPOLAR_AMPLITUDES_RECURSION;
    return fingerprint == run->first_fingerprint || (recurses && !dp_carries_version(fingerprint));
}

dipolar_status dipolar_run_restore(dipolar_run *run, const void *state, size_t bytes, dipolar_error *error) {
    REQUIRE(run, error);
    REQUIRE(state, error);
    const uint64_t fingerprint = position_of(state, bytes).fingerprint;
    if (fingerprint == run->state.position->fingerprint)
        return restore(run, state, bytes, false, error);
    if (!is_first_version(run, fingerprint))
        return FAIL(error, DIPOLAR_ERROR_INPUT, "the state is from a run with other settings");
    return restore(run, state, bytes, true, error);
}
