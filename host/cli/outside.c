#include "outside.h"

#include <string.h>

#include "guests.h"
#include "report.h"

/* `power` is negative for the default. */
static int born_power(const dipolar_process *born, int64_t power) {
    int coloured = 0;
    for (int leg = 0; leg < born->legs; leg++)
        coloured += born->colours[leg] != 1;
    return power >= 0 ? (int)power : coloured - 2;
}

static dipolar_status order_born(const invocation *call, int64_t power, dipolar_blha *blha,
                                 dipolar_error *error) {
    dipolar_operators *operators = NULL;
    dipolar_status status =
        dipolar_operators_parse(call->positionals[0], call->settings.physics, NULL, &operators, error);
    if (status == DIPOLAR_OK) {
        const dipolar_process *born = dipolar_operators_describe(operators)->borns[0];
        status = dipolar_blha_add_born(blha, born, born_power(born, power), DIPOLAR_BLHA_CORRELATORS, error);
    }
    dipolar_operators_destroy(operators);
    return status;
}

static dipolar_status order_real(const invocation *call, int64_t power, dipolar_blha *blha,
                                 dipolar_error *error) {
    dipolar_plan *plan = NULL;
    dipolar_status status = dipolar_plan_parse(call->positionals[0], call->settings.physics, &plan, error);
    /* One more coloured leg is one more power. */
    if (status == DIPOLAR_OK)
        status = dipolar_blha_add_plan(blha, plan,
                                       born_power(dipolar_plan_process(plan), power) + (power >= 0), error);
    dipolar_plan_destroy(plan);
    return status;
}

static dipolar_status prepare(const invocation *call, bool is_born, int64_t power, dipolar_blha **blha,
                              dipolar_error *error) {
    const dipolar_blha_settings asked = {.size = sizeof asked,
                                         .options = call->settings.physics,
                                         .library = option_text(call, "blha"),
                                         .contract = option_text(call, "blha-contract"),
                                         .prefix = option_text(call, "blha-prefix"),
                                         .model = option_text(call, "blha-model"),
                                         .rescale = option_text(call, "blha-may-differ") != NULL};
    dipolar_status status = dipolar_blha_create(&asked, blha, error);
    if (status == DIPOLAR_OK)
        status = (is_born ? order_born : order_real)(call, power, *blha, error);
    if (status != DIPOLAR_OK)
        return status;
    if (option_text(call, "write-order"))
        return dipolar_blha_write_order(*blha, option_text(call, "write-order"), error);
    const int output = divert_output();
    status = dipolar_blha_start(*blha, error);
    restore_output(output);
    if (status != DIPOLAR_OK)
        return status;
    return dipolar_options_set_provider(call->settings.physics, dipolar_blha_provider(*blha), error);
}

int run_with_outside(const invocation *call, bool is_born, int (*work)(const invocation *call)) {
    static const option OPTIONS[] = {OUTSIDE_OPTIONS};
    bool is_asked = false;
    for (size_t n = 0; n < sizeof OPTIONS / sizeof *OPTIONS; n++)
        is_asked = is_asked || option_text(call, OPTIONS[n].name);
    if (!is_asked)
        return work(call);
    int64_t power = -1;
    if (!option_count(call, "blha-power", 0, DIPOLAR_MAX_LEGS - 1, &power))
        return EXIT_BAD_INPUT;
    if (call->positional_count == 0 || !strchr(call->positionals[0], '>')) {
        report("a BLHA2 order is for one process, which must be the first argument");
        return EXIT_BAD_INPUT;
    }
    dipolar_blha *blha = NULL;
    dipolar_error error;
    int status = prepare(call, is_born, power, &blha, &error) == DIPOLAR_OK ? EXIT_OK : report_error(&error);
    if (status == EXIT_OK && !option_text(call, "write-order"))
        status = work(call);
    dipolar_blha_destroy(blha);
    return status;
}
