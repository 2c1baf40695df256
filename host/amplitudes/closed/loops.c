#include "host/amplitudes/closed/loops.h"

#include <stdlib.h>
#include <string.h>

#include "host/amplitudes/closed/closed_forms.h"
#include "host/model/exclusions.h"

enum { LEGS = 4 };

/* How many quarks are lighter. Of two with the same mass, that with the lower code is. */
static int mass_rank(const dipolar_options *options, int quark) {
    const double mass = dipolar_options_mass(options, quark);
    int rank = 0;
    for (int other = 1; other <= TOP_CODE; other++) {
        const double other_mass = dipolar_options_mass(options, other);
        rank += other_mass < mass || (other_mass == mass && other < quark);
    }
    return rank;
}

/* The nf lightest quarks run in loops as massless ones, so that none is counted twice. */
static void list_loop_quarks(int produced, const dipolar_options *options, loop_form *form) {
    form->light_flavours = (int32_t)dipolar_options_get(options, DIPOLAR_NF);
    for (int quark = 1; quark <= TOP_CODE; quark++) {
        const double mass = dipolar_options_mass(options, quark);
        if (quark != produced && mass > 0 && mass_rank(options, quark) >= form->light_flavours)
            form->loop_mass[form->loop_masses++] = mass;
    }
}

/* These loops are for a massive pair only. */
static loop_family heavy_pair(loop_family family, const dipolar_process *born, const dipolar_options *options,
                              loop_form *form) {
    if (form->tree.mass == 0)
        return NO_LOOP;
    list_loop_quarks(born->flavours[form->tree.leg[QUARK]], options, form);
    return family;
}

static loop_family family_of_closed_form(const dipolar_process *born, const dipolar_options *options,
                                         loop_form *form) {
    switch (form->tree.family) {
    case QUARKS_LEPTONS:
        return NEUTRAL_CURRENT_LOOP;
    case QUARKS_TWO_GLUONS:
        return heavy_pair(PAIR_FROM_GLUONS, born, options, form);
    case FOUR_QUARKS:
        return heavy_pair(PAIR_FROM_QUARKS, born, options, form);
    case NO_CLOSED_FORM:
    case FOUR_GLUONS:
    case QUARKS_THREE_GLUONS:
    case FOUR_QUARKS_GLUON:
    case QUARKS_LEPTONS_GLUON:
        break;
    }
    return NO_LOOP;
}

static bool is_up_type(int code) { return code % 2 == 0; }

/* The leg that a W joins to this one, within its generation; -1 if there is none. */
static int weak_partner(const dipolar_process *born, int leg) {
    const int code = dp_outgoing_code(born, leg), size = abs(code);
    if (size > TOP_CODE && (size < ELECTRON_CODE || size > TAU_NEUTRINO_CODE))
        return -1;
    const int partner = (code > 0 ? -1 : 1) * (is_up_type(code) ? size - 1 : size + 1);
    for (int other = 0; other < LEGS; other++)
        if (dp_outgoing_code(born, other) == partner)
            return other;
    return -1;
}

/* Fills the slots, given the leg of QUARK. Lines of the same doublet would exchange neutral bosons too. */
static bool find_charged_lines(const dipolar_process *born, int first, closed_form *tree) {
    const int code = dp_outgoing_code(born, first);
    tree->leg[QUARK] = first;
    tree->leg[ANTIQUARK] = weak_partner(born, first);
    for (int leg = 0; leg < LEGS && tree->leg[ANTIQUARK] >= 0; leg++) {
        const int other = dp_outgoing_code(born, leg);
        if ((other > 0) != (code > 0) || is_up_type(other) == is_up_type(code) ||
            other == -dp_outgoing_code(born, tree->leg[ANTIQUARK]))
            continue;
        tree->leg[FERMION] = leg;
        tree->leg[ANTIFERMION] = weak_partner(born, leg);
        return tree->leg[ANTIFERMION] >= 0;
    }
    return false;
}

static bool excludes_w(const dipolar_process *born, const dipolar_options *options, const closed_form *tree) {
    const int code = dp_outgoing_code(born, tree->leg[QUARK]);
    /* A line that puts out an up-type quark, or a down-type antiquark, gives off a W-. */
    const int emitted = (code > 0) == is_up_type(code) ? -W_CODE : W_CODE;
    const unsigned line = 1U << tree->leg[QUARK] | 1U << tree->leg[ANTIQUARK];
    return dp_excludes_line(dp_exclusions(options), born, line, emitted);
}

static loop_family family_of_charged_current(const dipolar_process *born, const dipolar_options *options,
                                             loop_form *form) {
    int first = -1, massive = 0, quarks = 0;
    for (int leg = 0; leg < LEGS; leg++) {
        const bool is_quark = abs(born->flavours[leg]) <= TOP_CODE, has_mass = born->masses[leg] > 0;
        if (has_mass && (leg < born->incoming || !is_quark))
            return NO_LOOP;
        if (is_quark && (first < 0 || has_mass))
            first = leg;
        massive += has_mass;
        quarks += is_quark;
    }
    closed_form *tree = &form->tree;
    if (first < 0 || massive > 1 || !find_charged_lines(born, first, tree) || excludes_w(born, options, tree))
        return NO_LOOP;
    for (int slot = 0; slot < LEGS; slot++)
        tree->sign[slot] = tree->leg[slot] < born->incoming ? -1 : 1;
    tree->mass = born->masses[first];
    form->quark_lines = quarks / 2;
    form->mw = dipolar_options_get(options, DIPOLAR_MW);
    form->ww = dipolar_options_get(options, DIPOLAR_WW);

    /* The sum over spins has 4 g^4, and their average 1/4. */
    const quad g2 = 4 * QUAD_PI * dipolar_options_get(options, DIPOLAR_ALPHA_EM) /
                    dipolar_options_get(options, DIPOLAR_SIN2W);
    const int colours = form->quark_lines == 2 ? 9 : 3;
    tree->factor = make_precise(g2 * g2 * colours / abs(born->colours[0] * born->colours[1]));
    return CHARGED_CURRENT_LOOP;
}

bool dp_loop_form(const dipolar_process *born, const dipolar_options *options, loop_form *form) {
    memset(form, 0, sizeof *form);
    if (born->legs != LEGS || born->incoming != 2)
        return false;
    /* None of these Borns has identical final particles. */
    form->family = dp_closed_form_born(born, options, 1, &form->tree)
                       ? family_of_closed_form(born, options, form)
                       : family_of_charged_current(born, options, form);
    if (form->tree.mass > 0)
        form->log_mass2 = make_precise(2 * quad_log(form->tree.mass));
    return form->family != NO_LOOP;
}
