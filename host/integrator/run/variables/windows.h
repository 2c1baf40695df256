/* The ranges that the cuts leave to the variables of a Born. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_VARIABLES_WINDOWS_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_VARIABLES_WINDOWS_H

#include <stdbool.h>

#include "dipolar/plan.h"
#include "kernels/integrator/analysis/tables.h"
#include "kernels/integrator/phase_space/tables.h"

typedef struct window {
    double min, max;
} window;

/* Bit n stands for leg n. */
typedef unsigned leg_set;

/* A Born among the legs of a process, and the cuts on it. */
typedef struct born_cuts {
    const analysis_table *analysis;
    const dipolar_process *process;
    leg_set outgoing; /* without an emitted leg */
} born_cuts;

/* The legs that an observable's operands stand for, or 0 if that depends on the event. */
leg_set dp_legs_named(const born_cuts *cuts, const observable *what);

/* These go from 0 to infinity where there is no cut. The second takes `legs` to be one product. */
window dp_mass_window(const born_cuts *cuts, leg_set legs);
window dp_pt_window(const born_cuts *cuts, leg_set legs);
window dp_event_window(const born_cuts *cuts, observable_kind kind);

/* The pT of a jet beyond those of the Born. Its `min` is 0 unless the cuts ask for such a jet. */
window dp_extra_jet_window(const born_cuts *cuts);

/* The narrowest cut on a rapidity. The result has no legs if there is none, or if it is wide. */
rapidity_slice dp_rapidity_slice(const born_cuts *cuts);

/* Whether turning an event round can change whether it passes. */
bool dp_tells_directions_apart(const analysis_table *analysis);

window dp_intersect(window a, window b);

/* Whether `a` is relatively narrower than `b`, or as narrow and further out. */
bool dp_is_tighter(window a, window b);

#endif
