/* What the library is told through OLP_SetParameter. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/amplitudes/blha/blha.h"
#include "host/model/codes.h"

enum { REFUSED = 0, ACCEPTED = 1, IGNORED = 2 };

/* The first value of a name stays, and the caller's come first. */
static void enter(dipolar_blha *blha, const char *name, double value, bool is_callers) {
    for (int n = 0; n < blha->parameter_count; n++)
        if (strcmp(blha->parameters[n].name, name) == 0)
            return;
    if (blha->parameter_count == MOST_PARAMETERS)
        return;
    named_parameter *added = &blha->parameters[blha->parameter_count++];
    *added = (named_parameter){.value = value, .is_callers = is_callers};
    (void)snprintf(added->name, sizeof added->name, "%s", name);
}

dipolar_status dipolar_blha_add_parameter(dipolar_blha *blha, const char *name, double value,
                                          dipolar_error *error) {
    TRY(dp_blha_check_open(blha, error));
    REQUIRE(name, error);
    TRY(dp_blha_check_text("a parameter's name", name, NAME_SIZE - 1, error));
    if (!isfinite(value))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the parameter '%s' is not finite", name);
    const int count = blha->parameter_count;
    if (count == DIPOLAR_BLHA_MAX_EXTRAS)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "there can be at most %d parameters", count);
    enter(blha, name, value, true);
    if (blha->parameter_count == count)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the parameter '%s' is given twice", name);
    return DIPOLAR_OK;
}

static void enter_particle(dipolar_blha *blha, int code) {
    const double mass = dipolar_options_mass(&blha->options, code);
    char name[NAME_SIZE];
    (void)snprintf(name, sizeof name, "mass(%d)", code);
    enter(blha, name, mass, false);
    const double width = code == Z_CODE   ? dipolar_options_get(&blha->options, DIPOLAR_WZ)
                         : code == W_CODE ? dipolar_options_get(&blha->options, DIPOLAR_WW)
                                          : 0;
    (void)snprintf(name, sizeof name, "width(%d)", code);
    if (mass > 0)
        enter(blha, name, width, false);
}

/* A library may stop the program at a name that it does not know, so none is sent without need. */
void dp_blha_list_parameters(dipolar_blha *blha) {
    const dipolar_options *options = &blha->options;
    for (int quark = 1; quark <= QUARK_FLAVOURS; quark++)
        if (quark >= CHARM_CODE || dipolar_options_mass(options, quark) > 0)
            enter_particle(blha, quark);
    enter_particle(blha, Z_CODE);
    enter_particle(blha, W_CODE);
    for (int n = 0; n < blha->amplitude_count; n++)
        for (int leg = 0; leg < blha->amplitudes[n].flavours.legs; leg++) {
            const int code = abs(blha->amplitudes[n].flavours.codes[leg]);
            if (dipolar_options_mass(options, code) != 0 || dp_default_mass(code) != 0)
                enter_particle(blha, code);
        }
    enter(blha, "alpha", dipolar_options_get(options, DIPOLAR_ALPHA_EM), false);
    const double sin2w = dipolar_options_get(options, DIPOLAR_SIN2W),
                 cosine = dipolar_options_get(options, DIPOLAR_MW) / dipolar_options_get(options, DIPOLAR_MZ);
    if (fabs(sin2w + cosine * cosine - 1) > 1e-12)
        enter(blha, "sw2", sin2w, false);
}

static int send_value(const dipolar_blha *blha, const char *name, double value) {
    double imaginary = 0;
    int answer = REFUSED;
    blha->call.set_parameter(name, &value, &imaginary, &answer);
    return answer;
}

dipolar_status dp_blha_offer_parameters(dipolar_blha *blha, dipolar_error *error) {
    for (int n = 0; n < blha->parameter_count; n++) {
        named_parameter *parameter = &blha->parameters[n];
        const int answer = send_value(blha, parameter->name, parameter->value);
        parameter->is_accepted = answer == ACCEPTED;
        /* A zero may be compiled in. The checks of the Born and the poles see what is wrongly ignored. */
        const bool may_pass = !parameter->is_callers && (answer == IGNORED || parameter->value == 0);
        if (!parameter->is_accepted && !may_pass)
            return FAIL(error, DIPOLAR_ERROR_PROVIDER, "the provider %s the parameter %s = %g",
                        answer == IGNORED ? "ignores" : "refused", parameter->name, parameter->value);
    }
    static const char *const SPELLINGS[] = {"alphas", "alphaS"};
    for (size_t n = 0; n < sizeof SPELLINGS / sizeof *SPELLINGS; n++) {
        blha->alpha_s_name = SPELLINGS[n];
        if (dp_blha_set_alpha_s(blha, dipolar_options_get(&blha->options, DIPOLAR_ALPHA_S)))
            return DIPOLAR_OK;
    }
    return FAIL(error, DIPOLAR_ERROR_PROVIDER, "the provider takes neither the parameter alphas nor alphaS");
}

void dp_blha_restore_parameters(const dipolar_blha *blha) {
    for (int n = 0; n < blha->parameter_count; n++)
        if (blha->parameters[n].is_accepted)
            (void)send_value(blha, blha->parameters[n].name, blha->parameters[n].value);
}

bool dp_blha_set_alpha_s(const dipolar_blha *blha, double alpha_s) {
    return send_value(blha, blha->alpha_s_name, alpha_s) == ACCEPTED;
}
