/* From the rows of a point to the group that the caller sees. */
#include <math.h>
#include <stdlib.h>

#include "host/base/error.h"
#include "host/integrator/run/run.h"
#include "host/subtraction/dipoles/plan.h"
#include "kernels/integrator/run/laboratory.h"
#include "kernels/integrator/run/tally.h"

/* A dipolar_subevent and what it points to. */
typedef struct owned_subevent {
    dipolar_subevent view;
    int flavours[MAX_LEGS];
    double momenta[MAX_LEGS][4];
    double weights[VARIATIONS];
} owned_subevent;

static double member_value(const run_arrays *arrays, int64_t index, int member, int row) {
    return load(&arrays->rows, MEMBER_ROW(arrays->table, member, row), index);
}

/* The class's dipole, for another of its channels. */
static void name_counter_event(const dipolar_dipole *dipole, const int *channel, int *born) {
    for (int leg = 0; leg < dipole->born->legs; leg++)
        born[leg] = channel[leg + (leg >= dipole->emitted)];
    if (dipole->born->flavours[dipole->born_emitter] == GLUON_CODE)
        born[dipole->born_emitter] = GLUON_CODE;
    else if (dipole->splitting == DIPOLAR_GLUON_IN_QUARK_OUT)
        born[dipole->born_emitter] = -channel[dipole->emitted];
}

static void name_legs(const channel_class *class, const run_arrays *arrays, int64_t index, int member,
                      owned_subevent *made) {
    const int *channel =
        class->channels.channels[(int)load(&arrays->rows, ROW_CHANNEL, index)].flavours.codes;
    const member_row *row = &MEMBER_ROWS(arrays->table)[member];
    made->view.masses = class->plan->real.masses;
    memcpy(made->flavours, channel, sizeof made->flavours);
    if (member > 0) {
        const dipolar_dipole *dipole =
            &class->plan->dipoles[MEMBER_DIPOLES(arrays->table)[row->first_dipole]];
        name_counter_event(dipole, channel, made->flavours);
        made->view.masses = dipole->born->masses;
    }
}

/* A mirrored point has its incoming legs the other way round. */
static void place_legs(const dipolar_run *run, const run_arrays *arrays, int64_t index, int member,
                       owned_subevent *made) {
    vec4 p[MAX_LEGS] = {0};
    load_in_laboratory(arrays, index, member, p);
    const bool is_mirrored = p[0].z < 0;
    for (int leg = 0; leg < made->view.legs; leg++) {
        const vec4 q = p[leg < 2 ? leg ^ is_mirrored : leg];
        const double components[4] = {q.e, q.x, q.y, q.z};
        memcpy(made->momenta[leg], components, sizeof components);
    }
    if (is_mirrored) {
        const int first = made->flavours[0];
        made->flavours[0] = made->flavours[1];
        made->flavours[1] = first;
    }
    for (int beam = 0; beam < 2; beam++)
        made->view.fractions[beam] =
            run->beams.hadron[beam] ? fmin(made->momenta[beam][0] / run->beams.energy[beam], 1) : 1;
}

/* False if the member has no weight. */
static bool make_subevent(const dipolar_run *run, const point_range *range, const run_arrays *arrays,
                          int64_t index, int member, owned_subevent *made) {
    bool counts = false;
    for (int variation = 0; variation < arrays->table->variations; variation++) {
        made->weights[variation] =
            range->event_factor * member_value(arrays, index, member, MEMBER_WEIGHTS + variation);
        counts = counts || made->weights[variation] != 0;
    }
    if (!counts)
        return false;
    made->view = (dipolar_subevent){.is_counter_event = member > 0,
                                    .legs = MEMBER_ROWS(arrays->table)[member].legs,
                                    .flavours = made->flavours,
                                    .momenta = made->momenta[0],
                                    .mu_r = sqrt(member_value(arrays, index, member, MEMBER_MU_R2)),
                                    .mu_f = sqrt(member_value(arrays, index, member, MEMBER_MU_F2)),
                                    .alpha_s = member_value(arrays, index, member, MEMBER_ALPHA_S),
                                    .weights = made->weights};
    name_legs(range->integral->class, arrays, index, member, made);
    place_legs(run, arrays, index, member, made);
    return true;
}

dipolar_status dp_deliver_groups(const dipolar_run *run, const point_range *range, const run_arrays *arrays,
                                 int64_t count, dipolar_error *error) {
    const integral_table *table = arrays->table;
    owned_subevent *made = malloc((size_t)table->members * sizeof *made);
    const dipolar_subevent **events = malloc((size_t)table->members * sizeof(const dipolar_subevent *));
    dipolar_status status = made && events ? DIPOLAR_OK : FAIL_MEMORY(error);
    for (int64_t index = 0; index < count && status == DIPOLAR_OK; index++) {
        if (point_status(arrays, index) > DIPOLAR_EVENT_RESCUED)
            continue;
        dipolar_event_group group = {(dipolar_part)table->part, table->variations, 0, events};
        for (int member = 0; member < table->members; member++)
            if (make_subevent(run, range, arrays, index, member, &made[member]))
                events[group.count++] = &made[member].view;
        if (group.count > 0 && run->settings.analyse(run->settings.user, &group) != 0)
            status = FAIL(error, DIPOLAR_ERROR_PROVIDER, "the run's `analyse` function reported a failure");
    }
    free(made);
    free(events);
    return status;
}
