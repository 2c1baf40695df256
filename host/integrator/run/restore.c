/* Saving a run's state, and restoring one of this or an earlier version. */
#include <stdlib.h>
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

/* A sampler may have compiled the tables, so it is opened again if they change. */
static dipolar_status choose_sectors(dipolar_run *run, dipolar_error *error) {
    const bool by_pt = dp_count_hadrons(&run->beams) == 2 && !run->state.position->has_earlier_sectors;
    if (run->workers && by_pt == (run->integrals[0].table->space.is_divided_by_pt != 0))
        return DIPOLAR_OK;
    for (int n = 0; n < run->integral_count; n++)
        run->integrals[n].table->space.is_divided_by_pt = by_pt;
    if (run->workers)
        run->sampler->close(run);
    run->workers = NULL;
    const dipolar_status status = run->sampler->open(run, error);
    if (status != DIPOLAR_OK && run->workers) {
        run->sampler->close(run);
        run->workers = NULL;
    }
    return status;
}

/* `state` has this version's layout, and the meaning of `version`. */
static dipolar_status adopt_state(dipolar_run *run, const void *state, int version, dipolar_error *error) {
    if (!dp_is_valid_state(run, state))
        return FAIL(error, DIPOLAR_ERROR_INPUT, "the state is damaged");
    memmove(run->state.position, state, run->state.bytes);
    run->state.position->fingerprint = run->fingerprints[STATE_VERSION];
    if (version < STATE_VERSION)
        dp_upgrade_state(run, version);
    for (int n = 0; n < run->integral_count; n++) {
        run->integrals[n].seconds_per_point = 0;
        dp_forget_loops(&run->integrals[n]);
    }
    run->slice_points = 0;
    const dipolar_status status = choose_sectors(run, error);
    run->has_failed = status != DIPOLAR_OK;
    dp_update_results(run);
    return status;
}

static dipolar_status restore(dipolar_run *run, const void *state, size_t bytes, int version,
                              dipolar_error *error) {
    if (version == STATE_VERSION)
        return bytes == run->state.bytes ? adopt_state(run, state, version, error)
                                         : FAIL(error, DIPOLAR_ERROR_INPUT, "the state is damaged");
    void *laid_out = calloc(1, run->state.bytes);
    if (!laid_out)
        return FAIL_MEMORY(error);
    const dipolar_status status = dp_lay_out_earlier_state(run, state, bytes, laid_out)
                                      ? adopt_state(run, laid_out, version, error)
                                      : FAIL(error, DIPOLAR_ERROR_INPUT, "the state is damaged");
    free(laid_out);
    return status;
}

/* Releases before version 3 gave every beam the mass 0. */
static dipolar_status check_massless_beams(const dipolar_run *run, dipolar_error *error) {
    if (run->beams.mass[0] > 0 || run->beams.mass[1] > 0)
        return FAIL(error, DIPOLAR_ERROR_INPUT,
                    "the state is from an earlier release, which left out the mass of a slow proton");
    return DIPOLAR_OK;
}

dipolar_status dp_restore_first_version(dipolar_run *run, const void *state, size_t bytes,
                                        dipolar_error *error) {
    TRY(check_massless_beams(run, error));
    return restore(run, state, bytes, 1, error);
}

dipolar_status dipolar_run_restore(dipolar_run *run, const void *state, size_t bytes, dipolar_error *error) {
    REQUIRE(run, error);
    REQUIRE(state, error);
    const uint64_t fingerprint = position_of(state, bytes).fingerprint;
    for (int version = STATE_VERSION; version >= 1; version--)
        if (fingerprint == run->fingerprints[version])
            return restore(run, state, bytes, version, error);
    if (dp_version_of(fingerprint) < STATE_VERSION)
        TRY(check_massless_beams(run, error));
    /* Version 1's fingerprint held the size of the recursion's tables, which is no longer known. */
    return FAIL(error, DIPOLAR_ERROR_INPUT, "the state is from a run with other settings%s",
                dp_version_of(fingerprint) > 1
                    ? ""
                    : ", or is of version 1 with the recursion and cannot be verified");
}
