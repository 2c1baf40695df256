/* What the library is told through OLP_SetParameter. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "host/amplitudes/blha/blha.h"

/* Any other answer says that the parameter is ignored: the accord has 2, and GoSam -1. */
enum { REFUSED = 0, ACCEPTED = 1 };

const named_parameter *dp_blha_parameter(const dipolar_blha *blha, const char *name) {
    for (int n = 0; n < blha->parameter_count; n++)
        if (strcmp(blha->parameters[n].name, name) == 0)
            return &blha->parameters[n];
    return NULL;
}

void dp_blha_enter(dipolar_blha *blha, const char *name, double value) {
    if (dp_blha_parameter(blha, name) || blha->parameter_count == MOST_PARAMETERS)
        return;
    named_parameter *added = &blha->parameters[blha->parameter_count++];
    *added = (named_parameter){.value = value};
    (void)snprintf(added->name, sizeof added->name, "%s", name);
}

void dp_blha_enter_switch(dipolar_blha *blha, const char *name, double value) {
    dp_blha_enter(blha, name, value);
    const named_parameter *place = dp_blha_parameter(blha, name);
    if (!place)
        return;
    const named_parameter moved = *place;
    memmove(blha->parameters + 1, blha->parameters, (size_t)(place - blha->parameters) * sizeof moved);
    blha->parameters[0] = moved;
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
    if (dp_blha_parameter(blha, name))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the parameter '%s' is given twice", name);
    dp_blha_enter(blha, name, value);
    blha->parameters[count].is_callers = true;
    return DIPOLAR_OK;
}

static int send_value(const dipolar_blha *blha, const char *name, double value) {
    double imaginary = 0;
    int answer = REFUSED;
    blha->call.set_parameter(name, &value, &imaginary, &answer);
    return answer;
}

/* A zero may be compiled in. What is wrongly ignored is left to the checks of the amplitudes. */
static dipolar_status judge_answer(const named_parameter *parameter, dipolar_error *error) {
    const bool may_pass = !parameter->is_callers && (!parameter->is_refused || parameter->value == 0);
    if (parameter->is_accepted || may_pass)
        return DIPOLAR_OK;
    return FAIL(error, DIPOLAR_ERROR_PROVIDER, "the provider %s the parameter %s = %g",
                parameter->is_refused ? "refused" : "ignores", parameter->name, parameter->value);
}

dipolar_status dp_blha_offer_parameters(dipolar_blha *blha, dipolar_error *error) {
    for (int n = 0; n < blha->parameter_count; n++) {
        named_parameter *parameter = &blha->parameters[n];
        const int answer = send_value(blha, parameter->name, parameter->value);
        parameter->is_accepted = answer == ACCEPTED;
        parameter->is_refused = answer == REFUSED;
    }
    TRY(dp_blha_check_compiled_masses(blha, error));
    for (int n = 0; n < blha->parameter_count; n++)
        TRY(judge_answer(&blha->parameters[n], error));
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

/* OpenLoops 2.1 takes the argument of OLP_EvalSubProcess2 for the scale of renormalisation alone, and leaves
 * that of regularisation at 100 GeV. */
void dp_blha_set_scale(const dipolar_blha *blha, double mu) {
    if (blha->program == OPENLOOPS)
        (void)send_value(blha, "mu", mu);
}
