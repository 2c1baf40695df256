/* Which limits a process has, and the checks on a request for events in one. */
#include <inttypes.h>
#include <stdbool.h>

#include "host/base/error.h"
#include "host/model/particles.h"
#include "host/subtraction/check/points.h"
#include "host/subtraction/check/sample.h"

const char *dipolar_region_name(dipolar_region region) {
    static const char *const names[] = {"generic", "soft", "collinear", "quasi-collinear", "threshold"};
    return (unsigned)region < sizeof names / sizeof *names ? names[region] : NULL;
}

static bool is_final(const dipolar_process *process, int leg) {
    return leg >= process->incoming && leg < process->legs;
}

/* For the regions that set sqrt(s) themselves, to `least` or more. */
static const char *energy_obstacle(const dipolar_process *process, quad least) {
    if (process->incoming == 1)
        return "it needs a change of energy, which a decay does not allow";
    if (least <= dp_mass_sum(process, 0, process->incoming))
        return "it needs final masses that exceed the incoming ones";
    return NULL;
}

static const char *pair_obstacle(const dipolar_process *process, dipolar_limit limit) {
    const int i = limit.emitted, j = limit.partner;
    const bool quasi = limit.region == DIPOLAR_REGION_QUASI_COLLINEAR;
    if (j < 0 || j >= process->legs || j == i)
        return "the partner must be another leg";
    if (j < process->incoming) {
        if (quasi || process->incoming == 1)
            return "the partner must be a final leg";
        return process->masses[i] > 0 ? "a leg collinear to a beam must be massless" : NULL;
    }
    if (process->legs - process->incoming == 2)
        return "nothing would recoil against the pair";
    if (quasi && process->masses[i] + process->masses[j] == 0)
        return "neither leg has a mass";
    return quasi ? energy_obstacle(process, dp_mass_sum(process, process->incoming, process->legs)) : NULL;
}

/* Why a process has no events in a limit; NULL if it has. */
static const char *obstacle(const dipolar_process *process, dipolar_limit limit) {
    const quad masses = dp_mass_sum(process, process->incoming, process->legs);
    const int finals = process->legs - process->incoming;
    if (finals < 2)
        return "it needs two final legs";
    if (limit.region == DIPOLAR_REGION_GENERIC)
        return NULL;
    if (limit.region == DIPOLAR_REGION_THRESHOLD)
        return energy_obstacle(process, masses);
    if (!is_final(process, limit.emitted))
        return "the emitted leg must be a final one";
    if (limit.region != DIPOLAR_REGION_SOFT)
        return pair_obstacle(process, limit);
    if (process->masses[limit.emitted] > 0)
        return "a soft leg must be massless";
    return finals == 2 ? energy_obstacle(process, masses) : NULL;
}

typedef struct limit_list {
    const dipolar_process *process;
    dipolar_limit *limits;
    int capacity, count;
    bool seen[DIPOLAR_MAX_LEGS + 1][DIPOLAR_MAX_LEGS + 1];
} limit_list;

static void offer(limit_list *list, dipolar_region region, int emitted, int partner) {
    const dipolar_limit limit = {region, emitted, partner};
    if (list->seen[emitted + 1][partner + 1] || obstacle(list->process, limit))
        return;
    list->seen[emitted + 1][partner + 1] = true;
    if (list->count < list->capacity)
        list->limits[list->count] = limit;
    list->count++;
}

int dipolar_plan_limits(const dipolar_plan *plan, dipolar_region region, dipolar_limit *limits,
                        int capacity) {
    if (!plan)
        return 0;
    limit_list list = {
        .process = dipolar_plan_process(plan), .limits = limits, .capacity = limits ? capacity : 0};
    if (region == DIPOLAR_REGION_GENERIC || region == DIPOLAR_REGION_THRESHOLD)
        offer(&list, region, -1, -1);
    for (int index = 0; index < dipolar_plan_dipole_count(plan); index++) {
        const dipolar_dipole *const dipole = dipolar_plan_dipole(plan, index);
        const int pair[2] = {dipole->emitted, dipole->emitter};
        if (region == DIPOLAR_REGION_COLLINEAR || region == DIPOLAR_REGION_QUASI_COLLINEAR)
            offer(&list, region, pair[0], pair[1]);
        for (int n = 0; n < 2 && region == DIPOLAR_REGION_SOFT; n++)
            if (list.process->flavours[pair[n]] == GLUON_CODE)
                offer(&list, region, pair[n], -1);
    }
    return list.count;
}

static dipolar_status check_approach(const dipolar_process *process, const dipolar_approach *approach,
                                     dipolar_error *error) {
    const dipolar_limit limit = approach->limit;
    if (!dipolar_region_name(limit.region))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "%d is no region", (int)limit.region);
    const char *const reason = obstacle(process, limit);
    if (reason)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "%s has no %s limit with emitted = %d and partner = %d: %s", process->name,
                    dipolar_region_name(limit.region), limit.emitted, limit.partner, reason);
    if (limit.region != DIPOLAR_REGION_GENERIC && !(approach->lambda >= 1e-16 && approach->lambda <= 0.5))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "lambda is %g; it must be from 1e-16 to 0.5",
                    approach->lambda);
    if (!(fabs(approach->rapidity) <= 10))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the rapidity is %g; it must be from -10 to 10",
                    approach->rapidity);
    return DIPOLAR_OK;
}

dipolar_status dp_settle_energy(const dipolar_process *process, double *sqrt_s, dipolar_error *error) {
    const double final = (double)dp_mass_sum(process, process->incoming, process->legs);
    const double least =
        process->incoming == 1 ? final : fmax(final, process->masses[0] + process->masses[1]);
    if (process->incoming == 1)
        *sqrt_s = process->masses[0];
    else if (*sqrt_s == 0)
        *sqrt_s = fmax(1000, 2 * least);
    if (!isfinite(*sqrt_s) || *sqrt_s <= least)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "sqrt(s) is %g GeV; for %s it must be finite and above %g GeV", *sqrt_s, process->name,
                    least);
    return DIPOLAR_OK;
}

dipolar_status dipolar_approach_limit(const dipolar_plan *plan, const dipolar_approach *approach,
                                      int64_t count, double *momenta, dipolar_error *error) {
    REQUIRE(plan, error);
    REQUIRE(approach, error);
    if (count < 0)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the count of events is %" PRId64, count);
    if (count > 0)
        REQUIRE(momenta, error);
    const dipolar_process *const process = dipolar_plan_process(plan);
    dipolar_approach ours;
    TRY(dp_adopt_struct(&ours, sizeof ours, approach, "dipolar_approach", error));
    TRY(check_approach(process, &ours, error));
    TRY(dp_settle_energy(process, &ours.sqrt_s, error));

    for (int64_t event = 0; event < count; event++, ours.first_event++) {
        reference_vector exact[DIPOLAR_MAX_LEGS];
        dp_limit_point(plan, &ours, exact);
        for (int leg = 0; leg < process->legs; leg++)
            for (int component = 0; component < 4; component++)
                *momenta++ = (double)exact[leg].c[component];
    }
    return DIPOLAR_OK;
}
