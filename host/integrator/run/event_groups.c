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

static double subevent_value(const run_arrays *arrays, int64_t index, int subevent, int row) {
    return load(&arrays->rows, SUBEVENT_ROW(arrays->table, subevent, row), index);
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

static void name_legs(const channel_class *class, const run_arrays *arrays, int64_t index, int subevent,
                      owned_subevent *made) {
    const int *channel =
        class->channels.channels[(int)load(&arrays->rows, ROW_CHANNEL, index)].flavours.codes;
    const subevent_entry *row = &SUBEVENTS(arrays->table)[subevent];
    made->view.masses = class->plan->real.masses;
    memcpy(made->flavours, channel, sizeof made->flavours);
    if (subevent > 0) {
        const dipolar_dipole *dipole =
            &class->plan->dipoles[SUBEVENT_DIPOLES(arrays->table)[row->first_dipole]];
        name_counter_event(dipole, channel, made->flavours);
        made->view.masses = dipole->born->masses;
    }
}

/* A mirrored point has its incoming legs the other way round. */
static void place_legs(const dipolar_run *run, const run_arrays *arrays, int64_t index, int subevent,
                       owned_subevent *made) {
    vec4 p[MAX_LEGS] = {0};
    load_in_laboratory(arrays, index, subevent, p);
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

/* False if the subevent has no weight. */
static bool make_subevent(const dipolar_run *run, const point_range *range, const run_arrays *arrays,
                          int64_t index, int subevent, owned_subevent *made) {
    bool counts = false;
    for (int variation = 0; variation < arrays->table->variations; variation++) {
        made->weights[variation] =
            range->event_factor * subevent_value(arrays, index, subevent, SUBEVENT_WEIGHTS + variation);
        counts = counts || made->weights[variation] != 0;
    }
    if (!counts)
        return false;
    made->view = (dipolar_subevent){.is_counter_event = subevent > 0,
                                    .legs = SUBEVENTS(arrays->table)[subevent].legs,
                                    .flavours = made->flavours,
                                    .momenta = made->momenta[0],
                                    .mu_r = sqrt(subevent_value(arrays, index, subevent, SUBEVENT_MU_R2)),
                                    .mu_f = sqrt(subevent_value(arrays, index, subevent, SUBEVENT_MU_F2)),
                                    .alpha_s = subevent_value(arrays, index, subevent, SUBEVENT_ALPHA_S),
                                    .weights = made->weights};
    name_legs(range->integral->class, arrays, index, subevent, made);
    place_legs(run, arrays, index, subevent, made);
    return true;
}

dipolar_status dp_deliver_groups(const dipolar_run *run, const point_range *range, const run_arrays *arrays,
                                 int64_t count, dipolar_error *error) {
    const integral_table *table = arrays->table;
    owned_subevent *made = malloc((size_t)table->subevents * sizeof *made);
    const dipolar_subevent **events = malloc((size_t)table->subevents * sizeof(const dipolar_subevent *));
    dipolar_status status = made && events ? DIPOLAR_OK : FAIL_MEMORY(error);
    for (int64_t index = 0; index < count && status == DIPOLAR_OK; index++) {
        if (point_status(arrays, index) > DIPOLAR_EVENT_RESCUED)
            continue;
        dipolar_event_group group = {(dipolar_part)table->part, table->variations, 0, events};
        for (int subevent = 0; subevent < table->subevents; subevent++)
            if (make_subevent(run, range, arrays, index, subevent, &made[subevent]))
                events[group.count++] = &made[subevent].view;
        if (group.count > 0 && run->settings.analyse(run->settings.user, &group) != 0)
            status = FAIL(error, DIPOLAR_ERROR_PROVIDER, "the run's `analyse` function reported a failure");
    }
    free(made);
    free(events);
    return status;
}
