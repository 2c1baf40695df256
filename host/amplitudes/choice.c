#include "host/amplitudes/choice.h"

#include "host/amplitudes/closed/closed_forms.h"
#include "host/amplitudes/closed/loops.h"
#include "host/amplitudes/recursion/model.h"
#include "host/amplitudes/removal.h"
#include "host/base/error.h"

static dipolar_amplitudes asked_for(const dipolar_options *options) {
    return dp_has_provider(options) ? DIPOLAR_AMPLITUDES_NONE
                                    : (dipolar_amplitudes)dipolar_options_get(options, DIPOLAR_AMPLITUDES);
}

static bool allows(const dipolar_options *options, dipolar_amplitudes built_in) {
    return asked_for(options) == built_in || asked_for(options) == DIPOLAR_AMPLITUDES_AUTO;
}

/* `auto` does without the recursion where that is unavailable. */
static dipolar_status judge_recursion(dipolar_status status, const dipolar_options *options,
                                      const amplitude_choice *choice, dipolar_error *error) {
    if (status == DIPOLAR_OK ||
        (status == DIPOLAR_ERROR_UNAVAILABLE && asked_for(options) == DIPOLAR_AMPLITUDES_AUTO))
        return DIPOLAR_OK;
    return FAIL(error, status, "%s", choice->shortfall.message);
}

dipolar_status dp_consider_real(const dipolar_process *real, const dipolar_options *options,
                                amplitude_choice *choice, dipolar_error *error) {
    if (!allows(options, DIPOLAR_AMPLITUDES_RECURSION))
        return DIPOLAR_OK;
    const dipolar_status status = dp_recursion_check(real, options, &choice->shortfall);
    choice->recursion_covers_real = status == DIPOLAR_OK;
    return judge_recursion(status, options, choice, error);
}

int dp_built_in_power(const dipolar_process *process, const dipolar_options *options) {
    tree_model model;
    if (asked_for(options) == DIPOLAR_AMPLITUDES_NONE ||
        dp_model_for(process, options, &model, NULL) != DIPOLAR_OK)
        return -1;
    return process->legs - 2 - model.order;
}

bool dp_born_vanishes(const amplitude_choice *choice, const dipolar_process *born,
                      const dipolar_options *options) {
    /* Two colliding particles cannot make one massless one. */
    if (born->legs == born->incoming + 1 && born->masses[born->incoming] == 0)
        return true;
    const dipolar_provider *provider = &options->provider;
    if (dp_has_provider(options))
        return provider->vanishes &&
               provider->vanishes(provider->user, born->legs, born->incoming, born->flavours);
    /* A Born has the real's electroweak order and fewer legs, so all that it can lack is a diagram. */
    if (choice->recursion_covers_real)
        return dp_recursion_check(born, options, NULL) == DIPOLAR_ERROR_UNAVAILABLE;
    return asked_for(options) != DIPOLAR_AMPLITUDES_NONE && dp_closed_form_vanishes(born);
}

static bool find_closed_form(const amplitude_request *wanted, const dipolar_options *options,
                             closed_form *form) {
    return wanted->with_correlators
               ? dp_closed_form_born(wanted->process, options, wanted->identical, form)
               : dp_closed_form_squared(wanted->process, options, wanted->identical, form);
}

/* `real` is NULL where only Borns are wanted. */
static dipolar_status refuse_closed_form(const dipolar_process *lacking, const dipolar_process *real,
                                         dipolar_error *error) {
    if (!real)
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE, "there is no closed form for the Born '%s'",
                    lacking->name);
    if (lacking == real)
        return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE, "there is no closed form for '%s'", real->name);
    return FAIL(error, DIPOLAR_ERROR_UNAVAILABLE, "there is no closed form for '%s', a Born of '%s'",
                lacking->name, real->name);
}

dipolar_status dp_choose_amplitudes(const amplitude_request *wanted, int count,
                                    const dipolar_options *options, closed_form *forms, growing_table *table,
                                    amplitude_choice *choice, dipolar_error *error) {
    const dipolar_process *real = wanted[count - 1].with_correlators ? NULL : wanted[count - 1].process;
    choice->built_in = DIPOLAR_AMPLITUDES_NONE;
    TRY(dp_judge_removal(wanted, count, options, &choice->caution, error));
    if (dp_has_provider(options)) {
        choice->has_borns = true;
        choice->has_real = real && options->provider.real;
        return DIPOLAR_OK;
    }

    int closed = 0;
    while (closed < count && allows(options, DIPOLAR_AMPLITUDES_CLOSED) &&
           find_closed_form(&wanted[closed], options, &forms[closed]))
        closed++;
    if (closed > 0 && closed >= count - (real != NULL)) {
        choice->built_in = DIPOLAR_AMPLITUDES_CLOSED;
        choice->has_borns = true;
        choice->has_real = real && closed == count;
    } else if (asked_for(options) == DIPOLAR_AMPLITUDES_CLOSED) {
        return refuse_closed_form(wanted[closed].process, real, error);
    }
    if (closed == count || !allows(options, DIPOLAR_AMPLITUDES_RECURSION) ||
        (real && !choice->recursion_covers_real))
        return DIPOLAR_OK;

    const dipolar_status status = dp_append_recursions(table, wanted, count, options, &choice->shortfall);
    if (status == DIPOLAR_OK) {
        choice->built_in = DIPOLAR_AMPLITUDES_RECURSION;
        choice->has_borns = true;
        choice->has_real = real != NULL;
    }
    return judge_recursion(status, options, choice, error);
}

/* A channel without Borns leaves all without. Otherwise one that needs the recursion gives it to all, and one
 * without a real leaves all without. */
static int precedence(const amplitude_choice *choice) {
    if (!choice->has_borns)
        return 3;
    return choice->built_in == DIPOLAR_AMPLITUDES_RECURSION ? 2 : !choice->has_real;
}

bool dp_prevails(const amplitude_choice *one, const amplitude_choice *other) {
    return precedence(one) > precedence(other);
}

/* A caller's own Borns need not be those that the built-in loops correct. */
bool dp_choose_loop(const dipolar_process *born, const dipolar_options *options, loop_form *form) {
    return asked_for(options) != DIPOLAR_AMPLITUDES_NONE && dp_loop_form(born, options, form);
}
