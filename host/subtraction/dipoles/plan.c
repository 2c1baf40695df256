#include "host/subtraction/dipoles/plan.h"

#include <stdlib.h>

#include "host/base/error.h"

static dipolar_status analyse(dipolar_plan *plan, const flavour_list *flavours, dipolar_error *error) {
    TRY(dp_check_stop(&plan->options, error));
    dp_process_init(&plan->real, flavours, &plan->options);
    TRY(dp_process_check(&plan->real.view, error));
    TRY(dp_consider_real(&plan->real.view, &plan->options, &plan->amplitudes, error));
    TRY(dp_list_dipoles(plan, error));
    return dp_tabulate_plan(plan, error);
}

dipolar_status dp_make_plan(const flavour_list *flavours, const dipolar_options *options, dipolar_plan **plan,
                            dipolar_error *error) {
    dipolar_plan *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_MEMORY(error);
    if (options)
        made->options = *options;
    const dipolar_status status = analyse(made, flavours, error);
    if (status == DIPOLAR_OK)
        *plan = made;
    else
        dipolar_plan_destroy(made);
    return status;
}

dipolar_status dp_make_typed_plan(const typed_process *typed, const dipolar_options *options,
                                  dipolar_plan **plan, dipolar_error *error) {
    dipolar_options own = options ? *options : (dipolar_options){0};
    own.excluded = dp_join_exclusions(own.excluded, typed->excluded);
    TRY(dp_make_plan(&typed->flavours, &own, plan, error));
    if (typed->has_corrections && (*plan)->dipole_count == 0 && !dipolar_plan_caution(*plan))
        dp_describe(
            &(*plan)->amplitudes.caution, DIPOLAR_ERROR_PROCESS,
            "'%s' is taken as the real process, and has no dipoles; the brackets add no parton here, so "
            "name the emitted one, or use a run",
            typed->text);
    return DIPOLAR_OK;
}

dipolar_status dipolar_plan_create(int legs, int incoming, const int *flavours,
                                   const dipolar_options *options, dipolar_plan **plan,
                                   dipolar_error *error) {
    REQUIRE(plan, error);
    *plan = NULL;
    REQUIRE(flavours, error);
    flavour_list list;
    TRY(dp_flavours_from_codes(legs, incoming, flavours, &list, error));
    return dp_make_plan(&list, options, plan, error);
}

dipolar_status dipolar_plan_parse(const char *process, const dipolar_options *options, dipolar_plan **plan,
                                  dipolar_error *error) {
    REQUIRE(plan, error);
    *plan = NULL;
    REQUIRE(process, error);
    typed_process typed;
    TRY(dp_read_process(process, AS_REAL, &typed, error));
    return dp_make_typed_plan(&typed, options, plan, error);
}

void dipolar_plan_destroy(dipolar_plan *plan) {
    if (!plan)
        return;
    free(plan->borns);
    free(plan->dipoles);
    free(plan->table);
    free(plan);
}

const dipolar_process *dipolar_plan_process(const dipolar_plan *plan) {
    return plan ? &plan->real.view : NULL;
}
const dipolar_options *dipolar_plan_options(const dipolar_plan *plan) { return plan ? &plan->options : NULL; }
int dipolar_plan_dipole_count(const dipolar_plan *plan) { return plan ? plan->dipole_count : 0; }
int dipolar_plan_has_borns(const dipolar_plan *plan) { return plan && plan->amplitudes.has_borns; }
int dipolar_plan_has_real(const dipolar_plan *plan) { return plan && plan->amplitudes.has_real; }

dipolar_amplitudes dipolar_plan_amplitudes(const dipolar_plan *plan) {
    return plan ? plan->amplitudes.built_in : DIPOLAR_AMPLITUDES_NONE;
}

const char *dipolar_plan_shortfall(const dipolar_plan *plan) {
    if (!plan || plan->amplitudes.has_real || plan->amplitudes.shortfall.status == DIPOLAR_OK)
        return NULL;
    return plan->amplitudes.shortfall.message;
}

const char *dipolar_plan_caution(const dipolar_plan *plan) {
    return plan ? dp_caution_of(&plan->amplitudes) : NULL;
}

const dipolar_dipole *dipolar_plan_dipole(const dipolar_plan *plan, int index) {
    return index >= 0 && index < dipolar_plan_dipole_count(plan) ? &plan->dipoles[index] : NULL;
}

const char *dipolar_kind_name(dipolar_kind kind) {
    static const char *const NAMES[] = {"FF", "FI", "IF", "II"};
    return (size_t)kind < sizeof NAMES / sizeof *NAMES ? NAMES[kind] : NULL;
}

const char *dipolar_splitting_name(dipolar_splitting splitting) {
    static const char *const NAMES[] = {
        [DIPOLAR_QUARK_TO_GLUON_QUARK] = "q > g q",     [DIPOLAR_GLUON_TO_QUARKS] = "g > q q~",
        [DIPOLAR_GLUON_TO_GLUONS] = "g > g g",          [DIPOLAR_SQUARK_TO_GLUON_SQUARK] = "sq > g sq",
        [DIPOLAR_GLUINO_TO_GLUON_GLUINO] = "go > g go", [DIPOLAR_QUARK_IN_GLUON_OUT] = "q in, g out",
        [DIPOLAR_GLUON_IN_QUARK_OUT] = "g in, q out",   [DIPOLAR_QUARK_IN_QUARK_OUT] = "q in, q out",
        [DIPOLAR_GLUON_IN_GLUON_OUT] = "g in, g out",
    };
    return (size_t)splitting < sizeof NAMES / sizeof *NAMES ? NAMES[splitting] : NULL;
}
