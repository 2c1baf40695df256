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

/* The dipole belongs to the class's first channel. This finds the flavours of its Born in the `channel` that
 * was drawn. */
static void counter_event_flavours(const dipolar_dipole *dipole, const int *channel, int *born) {
    for (int leg = 0; leg < dipole->born->legs; leg++)
        born[leg] = channel[leg + (leg >= dipole->emitted)];
    if (dipole->born->flavours[dipole->born_emitter] == GLUON_CODE)
        born[dipole->born_emitter] = GLUON_CODE;
    else if (dipole->splitting == DIPOLAR_GLUON_IN_QUARK_OUT)
        born[dipole->born_emitter] = -channel[dipole->emitted];
}

static void set_flavours(const channel_class *class, const run_arrays *arrays, int64_t index, int subevent,
                         owned_subevent *owned) {
    const int *channel =
        class->channels.channels[(int)load(&arrays->rows, ROW_CHANNEL, index)].flavours.codes;
    const subevent_entry *row = &SUBEVENTS(arrays->table)[subevent];
    owned->view.masses = class->plan->real.masses;
    memcpy(owned->flavours, channel, sizeof owned->flavours);
    if (subevent > 0) {
        const dipolar_dipole *dipole =
            &class->plan->dipoles[SUBEVENT_DIPOLES(arrays->table)[row->first_dipole]];
        counter_event_flavours(dipole, channel, owned->flavours);
        owned->view.masses = dipole->born->masses;
    }
}

/* A mirrored point has its incoming legs the other way round. */
static void set_momenta(const dipolar_run *run, const run_arrays *arrays, int64_t index, int subevent,
                        owned_subevent *owned) {
    vec4 p[MAX_LEGS] = {0};
    load_in_laboratory(arrays, index, subevent, p);
    const bool is_mirrored = p[0].z < 0;
    for (int leg = 0; leg < owned->view.legs; leg++) {
        const vec4 q = p[is_mirrored && leg < 2 ? 1 - leg : leg];
        const double components[4] = {q.e, q.x, q.y, q.z};
        memcpy(owned->momenta[leg], components, sizeof components);
    }
    if (is_mirrored) {
        const int first = owned->flavours[0];
        owned->flavours[0] = owned->flavours[1];
        owned->flavours[1] = first;
    }
    for (int beam = 0; beam < 2; beam++)
        owned->view.fractions[beam] =
            run->beams.hadron[beam] ? fmin(owned->momenta[beam][0] / run->beams.energy[beam], 1) : 1;
}

/* Returns false if the subevent has no weight. */
static bool make_subevent(const dipolar_run *run, const point_range *range, const run_arrays *arrays,
                          int64_t index, int subevent, owned_subevent *owned) {
    bool has_weight = false;
    for (int variation = 0; variation < arrays->table->variations; variation++) {
        owned->weights[variation] =
            range->event_factor * subevent_value(arrays, index, subevent, SUBEVENT_WEIGHTS + variation);
        has_weight = has_weight || owned->weights[variation] != 0;
    }
    if (!has_weight)
        return false;
    owned->view = (dipolar_subevent){.is_counter_event = subevent > 0,
                                     .legs = SUBEVENTS(arrays->table)[subevent].legs,
                                     .flavours = owned->flavours,
                                     .momenta = owned->momenta[0],
                                     .mu_r = sqrt(subevent_value(arrays, index, subevent, SUBEVENT_MU_R2)),
                                     .mu_f = sqrt(subevent_value(arrays, index, subevent, SUBEVENT_MU_F2)),
                                     .alpha_s = subevent_value(arrays, index, subevent, SUBEVENT_ALPHA_S),
                                     .weights = owned->weights};
    set_flavours(range->integral->class, arrays, index, subevent, owned);
    set_momenta(run, arrays, index, subevent, owned);
    return true;
}

dipolar_status dp_deliver_groups(const dipolar_run *run, const point_range *range, const run_arrays *arrays,
                                 int64_t count, dipolar_error *error) {
    const integral_table *table = arrays->table;
    owned_subevent *owned = malloc((size_t)table->subevents * sizeof *owned);
    const dipolar_subevent **events = malloc((size_t)table->subevents * sizeof(const dipolar_subevent *));
    dipolar_status status = owned && events ? DIPOLAR_OK : FAIL_MEMORY(error);
    for (int64_t index = 0; index < count && status == DIPOLAR_OK; index++) {
        if (point_status(arrays, index) > DIPOLAR_EVENT_RESCUED)
            continue;
        dipolar_event_group group = {(dipolar_part)table->part, table->variations, 0, events};
        for (int subevent = 0; subevent < table->subevents; subevent++)
            if (make_subevent(run, range, arrays, index, subevent, &owned[subevent]))
                events[group.count++] = &owned[subevent].view;
        if (group.count > 0 && run->settings.analyse(run->settings.user, &group) != 0)
            status = FAIL(error, DIPOLAR_ERROR_PROVIDER, "the run's `analyse` function reported a failure");
    }
    free(owned);
    free(events);
    return status;
}
