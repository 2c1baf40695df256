/* Ordering all that a plan needs from a BLHA2 library. */
#include "host/amplitudes/blha/blha.h"
#include "host/amplitudes/removal.h"
#include "host/model/codes.h"
#include "host/subtraction/dipoles/plan.h"

/* Marks every Born that flavour allows. Correlators, where they are ordered, outrank the mark. */
static dipolar_status mark_vanishing(dipolar_blha *blha, const dipolar_plan *plan, dipolar_error *error) {
    dipolar_options bare = plan->options;
    TRY(dipolar_options_set_amplitudes(&bare, DIPOLAR_AMPLITUDES_NONE, error));
    const dipolar_process *real = &plan->real.view;
    dipolar_plan *full = NULL;
    dipolar_status status =
        dipolar_plan_create(real->legs, real->incoming, real->flavours, &bare, &full, error);
    for (int n = 0; status == DIPOLAR_OK && n < full->born_count; n++)
        status = dp_blha_add(blha, TYPE_VANISHING, &full->borns[n].flavours, 0, error);
    dipolar_plan_destroy(full);
    return status;
}

/* In the Standard Model only quarks join gluons to colourless particles, so without them there is no tree. */
static bool needs_a_loop(const dipolar_blha *blha, const dipolar_process *born) {
    int gluons = 0, coloured = 0;
    for (int leg = 0; leg < born->legs; leg++) {
        gluons += born->flavours[leg] == GLUON_CODE;
        coloured += born->colours[leg] != 1;
    }
    return blha->is_standard_model && gluons > 0 && gluons == coloured && coloured < born->legs;
}

dipolar_status dipolar_blha_add_plan(dipolar_blha *blha, const dipolar_plan *plan, int alpha_s_power,
                                     dipolar_error *error) {
    TRY(dp_blha_check_open(blha, error));
    REQUIRE(plan, error);
    TRY(dp_check_outside_removal(&plan->real.view, &plan->options, error));
    TRY(dp_blha_add(blha, TYPE_TREE, &plan->real.flavours, alpha_s_power, error));
    for (int n = 0; n < plan->born_count; n++)
        if (!needs_a_loop(blha, &plan->borns[n].view))
            TRY(dipolar_blha_add_born(blha, &plan->borns[n].view, alpha_s_power - 1, DIPOLAR_BLHA_SPIN,
                                      error));
    blha->has_real = true;
    return mark_vanishing(blha, plan, error);
}
