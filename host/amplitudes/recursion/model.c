#include "host/amplitudes/recursion/model.h"

#include <stdlib.h>

#include "host/base/error.h"
#include "host/model/charges.h"
#include "host/model/process.h"
#include "kernels/amplitudes/recursion/tables.h"

static dipolar_status refuse(const dipolar_process *process, const char *verdict, const char *reason,
                             dipolar_error *error) {
    return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE,
                "'%s' %s: %s; supply its amplitudes through the callback of a dipolar_provider",
                process->name, verdict, reason);
}

static dipolar_status outside_model(const dipolar_process *process, const char *reason,
                                    dipolar_error *error) {
    return refuse(process, "is outside the model of the recursion", reason, error);
}

int dp_field_of_leg(const dipolar_process *process, int leg) {
    return leg < process->incoming ? process->flavours[leg] : dp_antiparticle(process->flavours[leg]);
}

static bool conserves_flavour(const dipolar_process *process, bool (*counts)(int code)) {
    for (int leg = 0; leg < process->legs; leg++) {
        const int code = dp_field_of_leg(process, leg);
        int excess = 0;
        for (int other = 0; other < process->legs; other++)
            excess += (dp_field_of_leg(process, other) == code) - (dp_field_of_leg(process, other) == -code);
        if (excess != 0 && counts(code))
            return false;
    }
    return true;
}

static bool is_quark(int code) { return dp_particle_type(code) == TYPE_QUARK; }

static bool conserves_lepton_numbers(const dipolar_process *process) {
    int excess[3] = {0};
    for (int leg = 0; leg < process->legs; leg++) {
        const int code = dp_field_of_leg(process, leg);
        if (dp_is_lepton(code))
            excess[(abs(code) - ELECTRON_CODE) / 2] += code > 0 ? 1 : -1;
    }
    return excess[0] == 0 && excess[1] == 0 && excess[2] == 0;
}

typedef struct leg_counts {
    int coloured, leptons, higgses;
} leg_counts;

static dipolar_status count_legs(const dipolar_process *process, leg_counts *counts, dipolar_error *error) {
    for (int leg = 0; leg < process->legs; leg++) {
        const int code = process->flavours[leg];
        if (process->colours[leg] != 1) {
            counts->coloured++;
        } else if (dp_is_lepton(code)) {
            counts->leptons++;
        } else if (code == HIGGS_CODE) {
            counts->higgses++;
        } else {
            const char *hint = code == Z_CODE        ? ", only a pair such as e+ e-"
                               : abs(code) == W_CODE ? ", only a pair such as e+ ve or e- ve~"
                                                     : "";
            dipolar_error reason;
            dp_describe(&reason, DIPOLAR_OK, "the model has no external %s (leg %d)%s",
                        dipolar_particle_label(code).text, leg, hint);
            return outside_model(process, reason.message, error);
        }
    }
    return DIPOLAR_OK;
}

dipolar_status dp_model_for(const dipolar_process *process, const dipolar_options *options, tree_model *model,
                            dipolar_error *error) {
    if (dp_violates_charge(process->legs, process->incoming, process->flavours))
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE,
                    "'%s' does not conserve electric charge; check the charges and the antiparticles",
                    process->name);
    leg_counts counts = {0};
    TRY(count_legs(process, &counts, error));
    const bool needs_w = !conserves_flavour(process, is_quark) || !conserves_flavour(process, dp_is_lepton);
    if (counts.leptons != 0 && counts.leptons != 2)
        return outside_model(process, "it takes leptons as one pair", error);
    if (!conserves_lepton_numbers(process))
        return outside_model(process, "it changes a lepton number, unlike e+ e-, e+ ve or e- ve~", error);
    if (counts.higgses > 1)
        return outside_model(process, "it takes one Higgs boson at most", error);
    if (counts.higgses && (counts.leptons || needs_w))
        return outside_model(process, "it takes a Higgs boson or an electroweak exchange, not both", error);
    if (counts.coloured > RECURSION_COLOURED_LEGS) {
        dipolar_error reason;
        dp_describe(&reason, DIPOLAR_OK, "it has %d coloured legs, and the limit is %d", counts.coloured,
                    RECURSION_COLOURED_LEGS);
        return refuse(process, "is too large for the recursion", reason.message, error);
    }
    const exclusions excluded = dp_exclusions(options);
    *model = (tree_model){process, options, PURE_QCD, 0, excluded};
    if (counts.higgses)
        *model = (tree_model){process, options, ONE_HIGGS, 1, excluded};
    if (counts.leptons || needs_w)
        *model = (tree_model){process, options, needs_w ? W_EXCHANGE : NEUTRAL_EXCHANGE, 2, excluded};
    return DIPOLAR_OK;
}

static const char *why_no_diagram(const tree_model *model) {
    for (int leg = 0; leg < model->process->legs; leg++) {
        const particle_type type = dp_particle_type(model->process->flavours[leg]);
        if (type == TYPE_SQUARK || type == TYPE_GLUINO)
            return "it has no tree diagram in which squarks and gluinos couple to gluons only";
    }
    if (model->electroweak == ONE_HIGGS)
        return "it has no tree diagram with the Higgs boson on a massive quark line, and no loop couples "
               "that boson to gluons";
    if (model->electroweak == NEUTRAL_EXCHANGE)
        return "it has no tree diagram with one photon or Z between the leptons and a quark line";
    return "it has no tree diagram with one W and no mixing of generations";
}

dipolar_status dp_refuse_without_diagrams(const tree_model *model, dipolar_error *error) {
    return outside_model(model->process, why_no_diagram(model), error);
}

field_spin dp_field_spin(int code) {
    if (code == HIGGS_CODE || dp_particle_type(code) == TYPE_SQUARK)
        return SCALAR_FIELD;
    return abs(code) >= GLUON_CODE && abs(code) <= W_CODE ? VECTOR_FIELD : FERMION_FIELD;
}

double dp_field_width(const tree_model *model, int code) {
    if (code == Z_CODE || abs(code) == W_CODE)
        return dipolar_options_get(model->options, code == Z_CODE ? DIPOLAR_WZ : DIPOLAR_WW);
    return 0;
}

static const fermion_coupling UNCOUPLED = {0};

/* For a quark or a lepton, not its antiparticle. */
static fermion_coupling vector_coupling(const tree_model *model, int fermion, int boson) {
    const quad sin2w = dipolar_options_get(model->options, DIPOLAR_SIN2W);
    if (model->electroweak == W_EXCHANGE) {
        const int partner = fermion % 2 ? fermion + 1 : fermion - 1;
        const bool fits = boson == (fermion % 2 ? W_CODE : -W_CODE);
        if (!fits || isnan(dipolar_options_mass(model->options, partner)))
            return UNCOUPLED;
        return (fermion_coupling){partner, {1 / quad_sqrt(2 * sin2w), 0}};
    }
    const fermion_charges charges = dp_charges_of(fermion, sin2w);
    const quad sin_cos = quad_sqrt(sin2w * (1 - sin2w));
    if (boson == Z_CODE)
        return (fermion_coupling){fermion, {charges.z[0] / sin_cos, charges.z[1] / sin_cos}};
    if (boson == PHOTON_CODE && charges.electric != 0)
        return (fermion_coupling){fermion, {charges.electric, charges.electric}};
    return UNCOUPLED;
}

/* -m / v, with v = 2 m_W sin(theta_W) / e */
static fermion_coupling yukawa_coupling(const tree_model *model, int quark) {
    const quad sine = quad_sqrt(dipolar_options_get(model->options, DIPOLAR_SIN2W));
    const quad coupling = -dipolar_options_mass(model->options, quark) /
                          (2 * sine * dipolar_options_get(model->options, DIPOLAR_MW));
    return (fermion_coupling){coupling != 0 ? quark : 0, {coupling, coupling}};
}

fermion_coupling dp_fermion_coupling(const tree_model *model, int fermion, int boson) {
    if (boson == GLUON_CODE)
        return dp_particle_colour(fermion) != 1 ? (fermion_coupling){fermion, {1, 1}} : UNCOUPLED;
    if (boson == HIGGS_CODE)
        return is_quark(fermion) ? yukawa_coupling(model, fermion) : UNCOUPLED;
    if (model->order != 2 || dp_field_spin(boson) != VECTOR_FIELD || dp_particle_type(fermion) == TYPE_GLUINO)
        return UNCOUPLED;
    if (fermion > 0)
        return vector_coupling(model, fermion, boson);
    /* Charge conjugation turns the sign and swaps the hands. */
    const fermion_coupling particle = vector_coupling(model, -fermion, dp_antiparticle(boson));
    return (fermion_coupling){-particle.becomes, {-particle.chiral[1], -particle.chiral[0]}};
}
