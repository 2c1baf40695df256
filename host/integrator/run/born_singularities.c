/* Whether the cuts leave a Born with a finite cross section. The test goes by the kind of each cut and not by
 * its value, so passing it is no proof. */
#include <math.h>

#include "host/integrator/analysis/analysis.h"
#include "host/integrator/run/run.h"
#include "host/model/charges.h"
#include "host/subtraction/dipoles/plan.h"

/* Whether a cut could keep the partons from being soft or collinear, and the photon from being on shell. */
typedef struct removed_poles {
    bool partons, photon;
} removed_poles;

/* In doubt, a cut is taken to remove a pole. */
static removed_poles poles_removed_by(const analysis_table *analysis, const cut_entry *cut) {
    switch ((observable_kind)analysis->observables[cut->observable].kind) {
    case OBSERVABLE_RAPIDITY:
    case OBSERVABLE_ABS_RAPIDITY:
        return (removed_poles){.partons = false, .photon = false};
    case OBSERVABLE_JET_COUNT: /* The caller compares the number of jets required with that of the partons. */
    case OBSERVABLE_DIS_Q2:
    case OBSERVABLE_DIS_Q:
        return (removed_poles){.partons = false, .photon = cut->min > 0};
    case OBSERVABLE_MASS: /* An upper bound leaves energy to the partons. */
        return (removed_poles){.partons = isfinite(cut->max), .photon = cut->min > 0};
    case OBSERVABLE_PT:
    case OBSERVABLE_MT:
    case OBSERVABLE_ENERGY:
    case OBSERVABLE_ETA:
    case OBSERVABLE_ABS_ETA:
    case OBSERVABLE_COS_THETA:
    case OBSERVABLE_DELTA_Y:
    case OBSERVABLE_DELTA_PHI:
    case OBSERVABLE_DELTA_R:
    case OBSERVABLE_HT:
    case OBSERVABLE_THRUST:
    case OBSERVABLE_Y23:
    case OBSERVABLE_Y34:
    case OBSERVABLE_DIS_X:
    case OBSERVABLE_DIS_Y:
        break;
    }
    return (removed_poles){.partons = true, .photon = true};
}

static removed_poles poles_removed_by_cuts(const analysis_table *analysis) {
    removed_poles all = {false, false};
    for (int n = 0; n < analysis->cut_count; n++) {
        const removed_poles own = poles_removed_by(analysis, &analysis->cuts[n]);
        all.partons = all.partons || own.partons;
        all.photon = all.photon || own.photon;
    }
    return all;
}

const char *dp_born_singularity(const dipolar_run *run, const dipolar_plan *born) {
    const dipolar_process *process = &born->real.view;
    int charged_leptons = 0, light_partons = 0, jets = 0;
    for (int leg = 0; leg < process->legs; leg++) {
        const int code = process->flavours[leg];
        charged_leptons += dp_is_lepton(code) && !dp_is_neutrino(code) && process->masses[leg] == 0;
        light_partons += dp_is_light(&run->beams, code);
        jets += leg >= process->incoming && dp_is_light(&run->beams, code);
    }
    const int required = dp_analysis_required_jets(&run->analysis);
    const removed_poles removed = poles_removed_by_cuts(&run->analysis);
    for (int n = 0; n < born->dipole_count && required < jets && !removed.partons; n++)
        if (process->masses[born->dipoles[n].emitted] == 0)
            return "a parton can be soft or collinear; define jets and require each, as in njets >= 1";
    if (dp_count_hadrons(&run->beams) == 0)
        return NULL;
    if (charged_leptons == 2 && !removed.photon)
        return "the photon can be on shell; give a lower bound on q2, or on the mass of the lepton pair";
    if (light_partons == process->legs && required == 0 && !removed.partons)
        return "the jets can run along the beams; define them and cut on them";
    return NULL;
}
