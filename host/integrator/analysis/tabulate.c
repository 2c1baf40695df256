/* Holding an analysis against a process, and completing its table. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/error.h"
#include "host/integrator/analysis/analysis.h"
#include "host/integrator/analysis/notation.h"
#include "host/integrator/analysis/state.h"
#include "host/model/charges.h"
#include "host/model/particles.h"

enum { BEAMS = 2 };

#define REFUSE(text, error, format, ...) \
    FAIL(error, DIPOLAR_ERROR_PROCESS, "'%s': " format, text, __VA_ARGS__)

static int count_hadron_beams(const analysed_process *process) {
    return (abs(process->flavours[0]) >= FIRST_HADRON_CODE) +
           (abs(process->flavours[1]) >= FIRST_HADRON_CODE);
}

static bool is_massless_parton(const analysed_process *process, int code) {
    return dp_particle_colour(code) != 1 && dipolar_options_mass(process->options, code) == 0;
}

static int count_outgoing(const analysed_process *process, int code) {
    int count = 0;
    for (int leg = BEAMS; leg < process->legs; leg++)
        count += process->flavours[leg] == code;
    return count;
}

/* The scattered lepton is the incoming one, or failing that its partner in the doublet. */
static void describe_scattering(const analysed_process *process, analysis_table *table) {
    const int leg = dp_is_lepton(process->flavours[0]) ? 0 : 1, lepton = process->flavours[leg];
    const int partner = lepton + (lepton > 0 ? 1 : -1) * (lepton % 2 ? 1 : -1);
    table->lepton_leg = -1;
    if (!dp_is_lepton(lepton) || count_hadron_beams(process) != 1)
        return;
    table->scattered_flavour = count_outgoing(process, lepton) ? lepton : partner;
    table->hadron_energy = process->beam_energies[1 - leg];
    if (count_outgoing(process, table->scattered_flavour))
        table->lepton_leg = leg;
}

static void describe_jets(const dipolar_jet_settings *settings, const analysed_process *process,
                          jet_table *jets) {
    const bool with_heavy = settings->with_heavy || settings->algorithm == DIPOLAR_JETS_DURHAM;
    jets->algorithm = settings->algorithm;
    jets->radius = settings->radius;
    jets->y_cut = settings->y_cut;
    jets->pt_min = settings->pt_min;
    jets->rapidity_max = settings->rapidity_max > 0 ? settings->rapidity_max : INFINITY;
    jets->flavours[jets->flavour_count++] = GLUON_CODE;
    for (int quark = 1; quark <= QUARK_FLAVOURS; quark++)
        if (with_heavy || is_massless_parton(process, quark))
            jets->flavours[jets->flavour_count++] = quark;
    for (int leg = BEAMS; leg < process->legs; leg++) {
        const int code = abs(process->flavours[leg]);
        if (code > QUARK_FLAVOURS && code != GLUON_CODE && dp_particle_colour(code) != 1 &&
            (with_heavy || is_massless_parton(process, code)))
            jets->flavours[jets->flavour_count++] = code;
    }
}

/* The number of jets without which the observable is missing. */
static int jets_named(const observable *what) {
    int jets = 0;
    for (int n = 0; n < what->operand_count; n++)
        if (what->operands[n].flavour == 0 && what->operands[n].jet >= jets)
            jets = what->operands[n].jet + 1;
    return jets;
}

static bool needs(const observable *what, observable_need need) {
    return dp_observable_row(what)->need == need;
}

static bool reads_jets(const observable *what) { return jets_named(what) > 0 || needs(what, NEEDS_JETS); }

static dipolar_status check_particles(const observable *what, const char *text,
                                      const analysed_process *process, dipolar_error *error) {
    for (int n = 0; n < what->operand_count; n++) {
        const int code = what->operands[n].flavour;
        if (code != 0 && is_massless_parton(process, code))
            return REFUSE(text, error,
                          "%s is a massless parton, so this is not infrared safe; use a jet, such as j1",
                          dipolar_particle_label(code).text);
        if (code != 0 && count_outgoing(process, code) == 0)
            return REFUSE(text, error, "the process has no outgoing %s", dipolar_particle_label(code).text);
    }
    return DIPOLAR_OK;
}

static dipolar_status check_observable(const analysis_table *table, const observable *what, const char *text,
                                       const analysed_process *process, dipolar_error *error) {
    const bool is_durham = table->jets.algorithm == DIPOLAR_JETS_DURHAM;
    if (reads_jets(what) && table->jets.algorithm == DIPOLAR_JETS_NONE)
        return REFUSE(text, error, "this needs jets, and none are defined; add, for example, jets: %s",
                      count_hadron_beams(process) ? "{algorithm: anti-kt, radius: 0.4, pt_min: 30}"
                                                  : "{algorithm: durham, y_cut: 0.01}");
    if (reads_jets(what) && is_durham && table->jets.y_cut == 0)
        return REFUSE(text, error, "Durham jets need %s", "a y_cut");
    if (needs(what, NEEDS_DURHAM_JETS) && !is_durham)
        return REFUSE(text, error, "this needs %s, and none are defined", "Durham jets");
    if (needs(what, NEEDS_LEPTON_BEAMS) && count_hadron_beams(process) > 0)
        return REFUSE(text, error, "%s is not infrared safe with a hadron beam",
                      dp_observable_row(what)->name);
    if (needs(what, NEEDS_SCATTERED_LEPTON) && table->lepton_leg < 0)
        return REFUSE(text, error, "this is a variable of a lepton that scatters off a hadron%s",
                      what->kind == OBSERVABLE_DIS_Y ? "; a rapidity is written y(t)" : "");
    return check_particles(what, text, process, error);
}

static int jets_implied(const analysis_table *table, const cut_entry *cut) {
    const observable *what = &table->observables[cut->observable];
    return what->kind == OBSERVABLE_JET_COUNT ? (int)ceil(fmin(fmax(cut->min, 0), MAX_JETS))
                                              : jets_named(what);
}

int dp_analysis_required_jets(const analysis_table *table) {
    int most = 0;
    for (int n = 0; n < table->cut_count; n++) {
        const int implied = jets_implied(table, &table->cuts[n]);
        most = implied > most ? implied : most;
    }
    return most;
}

static dipolar_status complete_scales(const dipolar_analysis *analysis, analysis_table *table,
                                      dipolar_error *error) {
    for (int which = 0; which < SCALE_COUNT; which++) {
        const int given = analysis->info.scales[which] ? which : 1 - which;
        const char *text = analysis->info.scales[given];
        if (!text)
            continue;
        const scale_entry entry = table->scales[which] = analysis->table.scales[given];
        const int jets = entry.observable < 0 ? 0 : jets_named(&table->observables[entry.observable]);
        if (jets > dp_analysis_required_jets(table))
            return REFUSE(text, error, "an event may lack j%d, and then has no scale; cut on njets", jets);
    }
    return DIPOLAR_OK;
}

dipolar_status dp_analysis_tabulate(const dipolar_analysis *analysis, const analysed_process *process,
                                    analysis_table *table, dipolar_error *error) {
    if (analysis)
        memcpy(table, &analysis->table, sizeof *table);
    else
        memset(table, 0, sizeof *table);
    const scale_entry sqrt_s = {-1, 0, 2 * sqrt(process->beam_energies[0] * process->beam_energies[1])};
    table->scales[DIPOLAR_MU_R] = table->scales[DIPOLAR_MU_F] = sqrt_s;
    describe_scattering(process, table);
    if (!analysis)
        return DIPOLAR_OK;

    if (analysis->jets.algorithm == DIPOLAR_JETS_DURHAM && count_hadron_beams(process) > 0)
        return FAIL(error, DIPOLAR_ERROR_PROCESS,
                    "Durham jets are not infrared safe with a hadron beam; use anti-kT");
    describe_jets(&analysis->jets, process, &table->jets);
    for (int n = 0; n < table->observable_count; n++) {
        const observable *what = &table->observables[n];
        TRY(check_observable(table, what, analysis->texts[n], process, error));
        table->uses_jets |= reads_jets(what) || needs(what, NEEDS_DURHAM_JETS);
    }
    return complete_scales(analysis, table, error);
}
