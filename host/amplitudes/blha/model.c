/* Dipolar's masses and couplings, in the terms in which a library will follow them. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "host/amplitudes/blha/blha.h"
#include "host/model/charges.h"

/* The particles whose masses GoSam can leave out of its code. */
static const int FERMIONS[] = {1, 2, 3, 4, 5, 6, 11, 13, 15};
enum { FERMION_COUNT = sizeof FERMIONS / sizeof *FERMIONS };

static int count_legs(const flavour_list *flavours, int code) {
    int count = 0;
    for (int leg = 0; leg < flavours->legs; leg++)
        count += abs(flavours->codes[leg]) == code;
    return count;
}

static int count_colourless(const flavour_list *flavours) {
    int count = flavours->legs - count_legs(flavours, GLUON_CODE);
    for (int quark = 1; quark <= QUARK_FLAVOURS; quark++)
        count -= count_legs(flavours, quark);
    return count;
}

/* Whether a photon, W or Z joins two fermion lines. It then ends on leptons, or takes a gluon's place. */
static bool exchanges_boson(const ordered_amplitude *amplitude) {
    const flavour_list *flavours = &amplitude->flavours;
    for (int leg = 0; leg < flavours->legs; leg++)
        if (dp_is_lepton(flavours->codes[leg]))
            return true;
    return amplitude->alpha_s_power < flavours->legs - count_colourless(flavours) - 2;
}

/* The W's mass also sets the couplings of the Higgs boson. */
static bool shows_w(const ordered_amplitude *amplitude) {
    const flavour_list *flavours = &amplitude->flavours;
    int balance[TAU_NEUTRINO_CODE + 1] = {0};
    for (int leg = 0; leg < flavours->legs; leg++) {
        const int code = leg < flavours->incoming ? -flavours->codes[leg] : flavours->codes[leg];
        if (abs(code) <= TAU_NEUTRINO_CODE)
            balance[abs(code)] += code > 0 ? 1 : -1;
    }
    for (int code = 1; code <= TAU_NEUTRINO_CODE; code++)
        if (balance[code] != 0)
            return true;
    return count_legs(flavours, W_CODE) + count_legs(flavours, HIGGS_CODE) > 0;
}

static bool has_gluon_loops(const ordered_amplitude *amplitude) {
    return amplitude->type == TYPE_LOOP && amplitude->alpha_s_power > 0;
}

static bool holds_for_any(const dipolar_blha *blha, bool (*test)(const ordered_amplitude *amplitude)) {
    for (int n = 0; n < blha->amplitude_count; n++)
        if (blha->amplitudes[n].type != TYPE_VANISHING && test(&blha->amplitudes[n]))
            return true;
    return false;
}

static bool is_external(const dipolar_blha *blha, int code) {
    for (int n = 0; n < blha->amplitude_count; n++)
        if (blha->amplitudes[n].type != TYPE_VANISHING && count_legs(&blha->amplitudes[n].flavours, code) > 0)
            return true;
    return false;
}

typedef struct parameter_name {
    char text[NAME_SIZE];
} parameter_name;

static parameter_name name_of(const char *property, int code) {
    parameter_name name;
    (void)snprintf(name.text, sizeof name.text, "%s(%d)", property, code);
    return name;
}

static void enter_particle(dipolar_blha *blha, int code, double mass, double width) {
    dp_blha_enter(blha, name_of("mass", code).text, mass);
    if (mass > 0)
        dp_blha_enter(blha, name_of("width", code).text, width);
}

static void enter_stable(dipolar_blha *blha, int code) {
    enter_particle(blha, code, dipolar_options_mass(&blha->options, code), 0);
}

/* Whether sin2w differs from 1 - mw^2 / mz^2. */
static bool has_own_angle(const dipolar_options *options) {
    const double cosine = dipolar_options_get(options, DIPOLAR_MW) / dipolar_options_get(options, DIPOLAR_MZ);
    return fabs(dipolar_options_get(options, DIPOLAR_SIN2W) + cosine * cosine - 1) > 1e-12;
}

/* OpenLoops and GoSam take the mixing angle from the two masses, whatever they answer to sw2. So they are
 * given another angle through the mass of the boson that the order does not show. */
static void enter_weak_bosons(dipolar_blha *blha) {
    const dipolar_options *options = &blha->options;
    const double sin2w = dipolar_options_get(options, DIPOLAR_SIN2W);
    double mz = dipolar_options_get(options, DIPOLAR_MZ), mw = dipolar_options_get(options, DIPOLAR_MW);
    if (has_own_angle(options) && blha->program != OTHER_PROGRAM) {
        if (!holds_for_any(blha, shows_w))
            mw = mz * sqrt(1 - sin2w);
        else if (!is_external(blha, Z_CODE))
            mz = mw / sqrt(1 - sin2w);
    }
    /* Where no boson decays, a width could only spoil the couplings and gauge invariance. */
    const bool has_widths = holds_for_any(blha, exchanges_boson);
    enter_particle(blha, Z_CODE, mz, has_widths ? dipolar_options_get(options, DIPOLAR_WZ) : 0);
    enter_particle(blha, W_CODE, mw, has_widths ? dipolar_options_get(options, DIPOLAR_WW) : 0);
    dp_blha_enter(blha, "alpha", dipolar_options_get(options, DIPOLAR_ALPHA_EM));
    if (has_own_angle(options) && blha->program == OTHER_PROGRAM)
        dp_blha_enter(blha, "sw2", sin2w);
}

/* Whether the ordered amplitudes can tell if GoSam's code has this fermion's mass. */
static bool feels_mass(const dipolar_blha *blha, int code) {
    return is_external(blha, code) || (code <= QUARK_FLAVOURS && holds_for_any(blha, has_gluon_loops));
}

static void enter_for_openloops(dipolar_blha *blha) {
    /* Since 2.1 its default is the G_mu scheme, which ignores alpha. */
    enum { ALPHA_MZ_SCHEME = 2 };
    dp_blha_enter_switch(blha, "ew_scheme", ALPHA_MZ_SCHEME);
    /* Dipolar has widths in the propagators only, and not the complex-mass scheme. */
    dp_blha_enter_switch(blha, "use_cms", 0);
    enter_stable(blha, HIGGS_CODE);
}

static void enter_for_gosam(dipolar_blha *blha) {
    /* Its answers to these show which masses it has compiled in. */
    for (int n = 0; n < FERMION_COUNT; n++)
        if (feels_mass(blha, FERMIONS[n]))
            enter_stable(blha, FERMIONS[n]);
    if (!blha->is_standard_model)
        return;
    enter_stable(blha, HIGGS_CODE);
    /* It does not derive the flavours of alpha_s, nor the Yukawa coupling of the b, from the masses. */
    dp_blha_enter(blha, "Nf", dipolar_options_get(&blha->options, DIPOLAR_NF));
    dp_blha_enter(blha, "mBMS", dipolar_options_mass(&blha->options, BOTTOM_CODE));
}

/* A library may stop the program at a name that it does not know, so none is sent without need. */
void dp_blha_list_parameters(dipolar_blha *blha) {
    const dipolar_options *options = &blha->options;
    for (int quark = 1; quark <= QUARK_FLAVOURS; quark++)
        if (quark >= CHARM_CODE || dipolar_options_mass(options, quark) > 0)
            enter_stable(blha, quark);
    enter_weak_bosons(blha);
    for (int n = 0; n < blha->amplitude_count; n++)
        for (int leg = 0; leg < blha->amplitudes[n].flavours.legs; leg++) {
            const int code = abs(blha->amplitudes[n].flavours.codes[leg]);
            if (dipolar_options_mass(options, code) != 0 || dp_default_mass(code) != 0)
                enter_stable(blha, code);
        }
    switch (blha->program) {
    case OPENLOOPS:
        enter_for_openloops(blha);
        break;
    case GOSAM:
        enter_for_gosam(blha);
        break;
    case OTHER_PROGRAM:
        break;
    }
}

/* The caller's value counts, if there is one. */
static double mass_of(const dipolar_blha *blha, int code) {
    const named_parameter *listed = dp_blha_parameter(blha, name_of("mass", code).text);
    return listed ? listed->value : dipolar_options_mass(&blha->options, code);
}

void dp_blha_print_massless(const dipolar_blha *blha, text_buffer *text) {
    const char *separator = "";
    for (int n = 0; n < FERMION_COUNT; n++)
        if (mass_of(blha, FERMIONS[n]) == 0) {
            dp_print(text, "%s%s", separator, name_of("mass", FERMIONS[n]).text);
            separator = ",";
        }
}

static dipolar_status refuse_compiled_mass(const dipolar_blha *blha, int code, dipolar_error *error) {
    const double mass = mass_of(blha, code);
    text_buffer zero = {0};
    dp_blha_print_massless(blha, &zero);
    /* GoSam's own model has no mass for these two unless it is asked. */
    const bool is_lightest = code < STRANGE_CODE && mass > 0;
    dp_describe(
        error, DIPOLAR_ERROR_PROVIDER,
        "mass(%d) is %g here, but GoSam generated this library %s; generate it again from the order that "
        "--write-order gives for these masses, or with zero=%s%s",
        code, mass, mass > 0 ? "without that mass" : "for a massive particle", zero.bytes ? zero.bytes : "",
        is_lightest ? "; add massive_light_fermions=true" : "");
    dp_text_free(&zero);
    return DIPOLAR_ERROR_PROVIDER;
}

/* GoSam takes a mass if and only if its code has it. That code does not hold at a mass of 0, and the poles
 * need not show this: a heavy quark in a loop changes only the finite part. */
dipolar_status dp_blha_check_compiled_masses(const dipolar_blha *blha, dipolar_error *error) {
    for (int n = 0; n < FERMION_COUNT && blha->program == GOSAM; n++) {
        const named_parameter *mass = dp_blha_parameter(blha, name_of("mass", FERMIONS[n]).text);
        if (mass && (mass->value > 0 ? mass->is_refused : mass->is_accepted && feels_mass(blha, FERMIONS[n])))
            return refuse_compiled_mass(blha, FERMIONS[n], error);
    }
    return DIPOLAR_OK;
}

static const char *name_if_ignored(const dipolar_blha *blha, const char *name) {
    const named_parameter *listed = dp_blha_parameter(blha, name);
    return listed && !listed->is_accepted && listed->value != 0 ? listed->name : NULL;
}

const char *dp_blha_find_unheeded(const dipolar_blha *blha, const ordered_amplitude *amplitude) {
    const flavour_list *flavours = &amplitude->flavours;
    const char *found = NULL;
    for (int leg = 0; leg < flavours->legs && !found; leg++)
        found = name_if_ignored(blha, name_of("mass", abs(flavours->codes[leg])).text);
    const int colourless = count_colourless(flavours);
    if (found || (colourless == 0 && !exchanges_boson(amplitude)))
        return found;
    if (name_if_ignored(blha, "alpha"))
        return "alpha";
    /* Only a lone boson on a quark line, or photons, are sure to leave one of the two masses free. */
    const bool is_photonic = colourless == count_legs(flavours, PHOTON_CODE);
    const bool may_need_both = exchanges_boson(amplitude) || (colourless > 1 && !is_photonic) ||
                               (holds_for_any(blha, shows_w) && is_external(blha, Z_CODE));
    const bool is_angle_lost = blha->program == OTHER_PROGRAM
                                   ? name_if_ignored(blha, "sw2") != NULL
                                   : has_own_angle(&blha->options) && may_need_both;
    return is_angle_lost ? "a sin2w other than 1 - mw^2/mz^2" : NULL;
}
