#include "host/amplitudes/closed/closed_forms.h"

#include <stdlib.h>
#include <string.h>

#include "host/model/charges.h"
#include "host/model/codes.h"
#include "host/model/exclusions.h"
#include "host/model/particles.h"

static bool is_quark(int code) { return code != 0 && abs(code) <= TOP_CODE; }
static bool is_weak_boson(int code) { return abs(code) >= PHOTON_CODE && abs(code) <= W_CODE; }

/* The legs of a process by kind, all taken as outgoing. */
typedef struct census {
    int gluons;
    int gluon[CLOSED_FORM_SLOTS];
    int lines;
    struct fermion_line {
        int code;
        int fermion;
        int antifermion;
    } line[CLOSED_FORM_SLOTS];
} census;

/* The one leg with this outgoing code; -1 if there is none or more than one. */
static int only_leg(const dipolar_process *process, int code) {
    int found = -1;
    for (int leg = 0; leg < process->legs; leg++) {
        if (dp_outgoing_code(process, leg) != code)
            continue;
        if (found >= 0)
            return -1;
        found = leg;
    }
    return found;
}

/* False unless the legs are gluons and fermion lines of distinct flavours, with only outgoing quarks
 * massive. */
static bool take_census(const dipolar_process *process, census *found) {
    found->gluons = found->lines = 0;
    for (int leg = 0; leg < process->legs; leg++) {
        const int code = dp_outgoing_code(process, leg);
        if (process->masses[leg] != 0 && (leg < process->incoming || !is_quark(code)))
            return false;
        if (process->flavours[leg] == GLUON_CODE) {
            found->gluon[found->gluons++] = leg;
            continue;
        }
        const int partner = only_leg(process, -code);
        if (!(is_quark(code) || dp_is_lepton(code)) || partner < 0)
            return false;
        if (code > 0)
            found->line[found->lines++] = (struct fermion_line){code, leg, partner};
    }
    /* The line of Q goes first. */
    if (found->lines == 2 &&
        (dp_is_lepton(found->line[0].code) || process->masses[found->line[1].fermion] != 0)) {
        const struct fermion_line first = found->line[1];
        found->line[1] = found->line[0];
        found->line[0] = first;
    }
    return true;
}

static closed_form_family family_of(const dipolar_process *process, const census *found) {
    const bool four_legs = process->legs == 4;
    if (found->lines == 0)
        return four_legs ? FOUR_GLUONS : NO_CLOSED_FORM;
    if (!is_quark(found->line[0].code))
        return NO_CLOSED_FORM;
    if (found->lines == 1)
        return four_legs ? QUARKS_TWO_GLUONS : QUARKS_THREE_GLUONS;
    if (process->masses[found->line[1].fermion] != 0)
        return NO_CLOSED_FORM;
    if (is_quark(found->line[1].code))
        return four_legs ? FOUR_QUARKS : FOUR_QUARKS_GLUON;
    return four_legs ? QUARKS_LEPTONS : QUARKS_LEPTONS_GLUON;
}

static void assign_slots(const dipolar_process *process, const census *found, closed_form *form) {
    int slots = 0;
    for (int n = 0; n < found->lines; n++) {
        form->leg[slots++] = found->line[n].fermion;
        form->leg[slots++] = found->line[n].antifermion;
    }
    for (int n = 0; n < found->gluons; n++)
        form->leg[slots++] = found->gluon[n];
    for (int slot = 0; slot < slots; slot++) {
        form->slot[form->leg[slot]] = slot;
        form->sign[slot] = form->leg[slot] < process->incoming ? -1 : 1;
    }
}

/* The sum over the lepton's chirality h of Re c(h, h ^ first) c(h, h ^ second)*, where c(lepton, quark) is
 * the sum over both bosons of couplings times propagator. */
static coupling_product multiply_couplings(fermion_charges lepton, fermion_charges quark, quad sin2w,
                                           int first, int second) {
    const quad photon = lepton.electric * quark.electric;
    quad interference = 0;
    quad z = 0;
    for (int h = 0; h < 2; h++) {
        const quad to_z = lepton.z[h] / (sin2w * (1 - sin2w));
        const quad z_first = to_z * quark.z[h ^ first];
        const quad z_second = to_z * quark.z[h ^ second];
        interference += photon * (z_first + z_second);
        z += z_first * z_second;
    }
    return (coupling_product){make_precise(2 * photon * photon), make_precise(interference), make_precise(z)};
}

/* The leptons do not couple to a boson that is left out. */
static fermion_charges lepton_charges(const dipolar_process *process, const struct fermion_line *line,
                                      const dipolar_options *options) {
    fermion_charges charges = dp_charges_of(line->code, dipolar_options_get(options, DIPOLAR_SIN2W));
    const unsigned legs = 1U << line->fermion | 1U << line->antifermion;
    if (dp_excludes_line(dp_exclusions(options), process, legs, PHOTON_CODE))
        charges.electric = 0;
    if (dp_excludes_line(dp_exclusions(options), process, legs, Z_CODE))
        charges.z[0] = charges.z[1] = 0;
    return charges;
}

static neutral_current make_neutral_current(fermion_charges lepton, int quark_code,
                                            const dipolar_options *options) {
    const quad sin2w = dipolar_options_get(options, DIPOLAR_SIN2W);
    const fermion_charges quark = dp_charges_of(quark_code, sin2w);
    return (neutral_current){
        .mz = dipolar_options_get(options, DIPOLAR_MZ),
        .wz = dipolar_options_get(options, DIPOLAR_WZ),
        .same = multiply_couplings(lepton, quark, sin2w, 0, 0),
        .opposite = multiply_couplings(lepton, quark, sin2w, 1, 1),
        .flip = multiply_couplings(lepton, quark, sin2w, 0, 1),
    };
}

/* Every incoming particle counts two helicities, a neutrino too. */
static int initial_states(const dipolar_process *process) {
    return 2 * abs(process->colours[0]) * 2 * abs(process->colours[1]);
}

bool dp_closed_form_squared(const dipolar_process *process, const dipolar_options *options, double identical,
                            closed_form *form) {
    memset(form, 0, sizeof *form);
    census found;
    if (process->incoming != 2 || process->legs < 4 || process->legs > CLOSED_FORM_SLOTS ||
        !take_census(process, &found))
        return false;
    const closed_form_family family = family_of(process, &found);
    if (family == NO_CLOSED_FORM)
        return false;

    quad factor = 1 / ((quad)initial_states(process) * identical);
    for (int vertex = 0; vertex < process->legs - 2; vertex++)
        factor *= 4 * QUAD_PI;
    if (found.lines == 2 && dp_is_lepton(found.line[1].code)) {
        const fermion_charges lepton = lepton_charges(process, &found.line[1], options);
        if (lepton.electric == 0 && lepton.z[0] == 0 && lepton.z[1] == 0)
            return false;
        const quad alpha_em = dipolar_options_get(options, DIPOLAR_ALPHA_EM);
        factor *= alpha_em * alpha_em;
        form->current = make_neutral_current(lepton, found.line[0].code, options);
    }
    form->factor = make_precise(factor);
    form->family = family;
    assign_slots(process, &found, form);
    form->mass = process->masses[form->leg[QUARK]];
    return true;
}

bool dp_closed_form_born(const dipolar_process *process, const dipolar_options *options, double identical,
                         closed_form *form) {
    if (!dp_closed_form_squared(process, options, identical, form))
        return false;
    if (form->family != QUARKS_THREE_GLUONS && form->family != FOUR_QUARKS_GLUON)
        return true;
    memset(form, 0, sizeof *form);
    return false;
}

/* Gluons reach leptons and weak bosons only through a loop. The Higgs boson and particles that the user
 * declares may have an effective coupling to them. */
bool dp_closed_form_vanishes(const dipolar_process *process) {
    int gluons = 0;
    for (int leg = 0; leg < process->legs; leg++) {
        const int code = process->flavours[leg];
        if (code == GLUON_CODE)
            gluons++;
        else if (!dp_is_lepton(code) && !is_weak_boson(code))
            return false;
    }
    return gluons > 0 && gluons < process->legs;
}
