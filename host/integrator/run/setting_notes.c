/* Notes on settings that are allowed but seldom meant. */
#include <math.h>

#include "host/integrator/run/run.h"
#include "host/subtraction/dipoles/plan.h"
#include "kernels/integrator/analysis/analysis.h"
#include "kernels/integrator/pdf/coupling.h"

static bool is_fixed(const dipolar_run *run, dipolar_scale which) {
    return run->analysis.scales[which].observable < 0;
}

double dp_coupling_of_set(const dipolar_run *run, double scale) {
    const bool has_coupling = run->pdf && run->pdf->coupling.kind != COUPLING_ABSENT;
    return has_coupling ? running_alpha_s(&run->pdf->coupling, scale * scale) : 0;
}

double dp_fixed_scale(const dipolar_run *run, dipolar_scale which) {
    return is_fixed(run, which) ? sqrt(fixed_scale_squared(&run->analysis, which)) : 0;
}

static void note_slow_beams(dipolar_run *run) {
    for (int beam = 0; beam < 2; beam++) {
        const double energy = run->beams.given_energy[beam], mass = run->beams.mass[beam];
        if (mass > 0 && energy > mass && energy < 1.5 * mass)
            dp_note(&run->notes,
                    "a proton of %g GeV moves with the momentum %.3g GeV; for a target at rest, give the "
                    "energy 0",
                    energy, sqrt(energy * energy - mass * mass));
    }
}

static void note_default_scale(dipolar_run *run) {
    if (run->scale_names[DIPOLAR_MU_R][0] == '\0')
        dp_note(
            &run->notes,
            "no scale is given, so mu_r = mu_f = %.6g GeV, the energy of the beams and not of the partons; "
            "give one, such as mu_r: %s",
            dp_fixed_scale(run, DIPOLAR_MU_R), run->analysis.lepton_leg >= 0 ? "q" : "ht/2");
}

static void note_coupling(dipolar_run *run, const dipolar_pdf_info *set) {
    if (run->settings.alpha_s == 0 || !set->has_alpha_s)
        return;
    const double scale = dp_fixed_scale(run, DIPOLAR_MU_R);
    if (scale > 0)
        dp_note(&run->notes,
                "alpha_s = %g is taken as the coupling at mu_r = %.6g GeV, where the PDF set %s has %.4f; "
                "leave out alpha_s to use the set's",
                run->settings.alpha_s, scale, set->name, dp_coupling_of_set(run, scale));
    else
        dp_note(
            &run->notes,
            "alpha_s = %g is taken as the coupling at the mu_r of every event, and does not run; leave out "
            "alpha_s to use that of the PDF set %s",
            run->settings.alpha_s, set->name);
}

/* The Born alone may be meant as LO or as a part of NLO. */
static void note_order(dipolar_run *run, const dipolar_pdf_info *set) {
    static const char *const NAMES[] = {"LO", "NLO", "NNLO", "N3LO"};
    const bool is_born = run->settings.parts == 1u << DIPOLAR_PART_BORN;
    if (set->order > 1 || (set->order == 0 && !is_born))
        dp_note(&run->notes, "the PDF set %s is of order %s, and the run of order %s", set->name,
                NAMES[set->order], NAMES[!is_born]);
}

/* Where a set does not say, its columns do. That of the top does not count, since many sets for five flavours
 * have one. */
static void note_flavours(dipolar_run *run, const dipolar_pdf_info *set) {
    enum { BOTTOM = 5 };
    const int columns = set->quark_flavours, massless = run->beams.light_quarks;
    const int flavours = set->active_flavours > 0
                             ? (set->active_flavours < columns ? set->active_flavours : columns)
                         : columns > BOTTOM ? BOTTOM
                                            : columns;
    if (massless < flavours)
        dp_note(&run->notes,
                "nf is %d, so the run leaves out the %s that the PDF set %s has in the proton; "
                "use a set with nf = %d, or make %s massless",
                massless, dipolar_particle_name(massless + 1), set->name, massless,
                dipolar_particle_name(massless + 1));
    if (massless > flavours)
        dp_note(&run->notes,
                "nf is %d, but the PDF set %s has only %d flavours and no %s in the proton; "
                "use a set with nf = %d, or give %s a mass",
                massless, set->name, flavours, dipolar_particle_name(flavours + 1), massless,
                dipolar_particle_name(flavours + 1));
}

/* The share of points with a dynamic scale outside is known only at the end. */
static void note_fixed_scale_outside(dipolar_run *run, const dipolar_pdf_info *set, dipolar_scale which) {
    const double scale = dp_fixed_scale(run, which),
                 factor = run->settings.vary_scales ? SCALE_FACTOR(SCALE_UP) : 1;
    if (scale > 0 && (scale < factor * set->q_min || factor * scale > set->q_max))
        dp_note(&run->notes,
                "the scale of %.6g GeV%s lies outside the PDF set's grid of %g to %g GeV for 100%% of the "
                "points; the "
                "set is extrapolated there",
                scale, scale < set->q_min || scale > set->q_max ? "" : ", once varied,", set->q_min,
                set->q_max);
}

/* A Born of pure QCD has a power of alpha_s for each outgoing leg. */
static void note_mixing_angle(dipolar_run *run) {
    const channel_class *born = run->classes.borns;
    const char *caution = dipolar_options_caution(&run->options);
    if (caution && born->alpha_s_power < born->plan->real.view.legs - 2)
        dp_add_note(&run->notes, caution);
}

void dp_note_settings(dipolar_run *run) {
    if (dp_count_hadrons(&run->beams) > 0) {
        const dipolar_pdf_info *set = dipolar_pdf_describe(run->settings.pdf);
        note_flavours(run, set);
        note_order(run, set);
        note_default_scale(run);
        note_coupling(run, set);
        note_fixed_scale_outside(run, set, DIPOLAR_MU_F);
        if (run->settings.alpha_s == 0)
            note_fixed_scale_outside(run, set, DIPOLAR_MU_R);
        note_slow_beams(run);
    }
    note_mixing_angle(run);
}
