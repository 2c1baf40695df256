/* Whether the cuts leave a Born with a finite cross section. The test goes by the kind of each cut and not by
 * its value, so passing it is no proof. */
#include <math.h>

#include "host/integrator/analysis/analysis.h"
#include "host/integrator/run/run.h"
#include "host/model/charges.h"
#include "host/subtraction/dipoles/plan.h"

/* Whether a cut could keep a Born away from a soft, collinear or on-shell pole. It errs towards yes. */
static bool may_shield(const analysis_table *analysis, const cut_entry *cut, bool from_photon) {
    switch (analysis->observables[cut->observable].kind) {
    case OBSERVABLE_RAPIDITY:
    case OBSERVABLE_ABS_RAPIDITY:
        return false;
    case OBSERVABLE_JET_COUNT: /* the jets required are counted apart */
        return from_photon && cut->min > 0;
    case OBSERVABLE_MASS: /* an upper bound leaves energy to the partons */
        return from_photon ? cut->min > 0 : isfinite(cut->max);
    case OBSERVABLE_DIS_Q2:
    case OBSERVABLE_DIS_Q:
        return from_photon && cut->min > 0;
    default:
        return true;
    }
}

static bool any_may_shield(const analysis_table *analysis, bool from_photon) {
    for (int n = 0; n < analysis->cut_count; n++)
        if (may_shield(analysis, &analysis->cuts[n], from_photon))
            return true;
    return false;
}

const char *dp_born_singularity(const dipolar_run *run, const dipolar_plan *born) {
    const dipolar_process *process = &born->real.view;
    int charged_leptons = 0, light_partons = 0, jets = 0;
    for (int leg = 0; leg < process->legs; leg++) {
        const int code = process->flavours[leg];
        charged_leptons += dp_is_lepton(code) && code % 2 != 0 && process->masses[leg] == 0;
        light_partons += dp_is_light(&run->beams, code);
        jets += leg >= process->incoming && dp_is_light(&run->beams, code);
    }
    const int required = dp_analysis_required_jets(&run->analysis);
    const bool shields_partons = any_may_shield(&run->analysis, false);
    for (int n = 0; n < born->dipole_count && required < jets && !shields_partons; n++)
        if (process->masses[born->dipoles[n].emitted] == 0)
            return "a parton can be soft or collinear; define jets and require each, as in njets >= 1";
    if (dp_count_hadrons(&run->beams) == 0)
        return NULL;
    if (charged_leptons == 2 && !any_may_shield(&run->analysis, true))
        return "the photon can be on shell; give a lower bound on q2, or on the mass of the lepton pair";
    if (light_partons == process->legs && required == 0 && !shields_partons)
        return "the jets can run along the beams; define them and cut on them";
    return NULL;
}
