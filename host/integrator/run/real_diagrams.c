/* The diagrams of a run's reals. Those of s-channel single top, p p > t b~, share their legs with t-channel
 * single top. The two do not interfere, since the W carries no colour. */
#include "host/amplitudes/removal.h"
#include "host/base/error.h"
#include "host/integrator/run/run.h"
#include "host/subtraction/dipoles/plan.h"

static const exclusions T_CHANNEL_W = {.t_channel = W_BITS};

static dipolar_status has_t_channel_w(const dipolar_run *run, const channel_class *class, bool *found,
                                      dipolar_error *error) {
    for (*found = false; class && !*found; class = class->next) {
        removal removed = REMOVES_NONE;
        TRY(dp_find_removal(&class->plan->real.view, &run->options, dp_exclusions(&run->options), T_CHANNEL_W,
                            &removed, error));
        *found = removed != REMOVES_NONE;
    }
    return DIPOLAR_OK;
}

/* Whether the Borns join two quark lines by a W, and have it in the s-channel alone. */
static dipolar_status is_s_channel_process(const dipolar_run *run, bool *is_one, dipolar_error *error) {
    const channel_class *borns = run->classes.borns;
    const dipolar_process *born = &borns->plan->real.view;
    *is_one = !dp_has_provider(&run->options) && borns->alpha_s_power == born->legs - 4;
    for (int leg = 0; leg < born->legs; leg++)
        *is_one = *is_one && born->colours[leg] != 1;
    bool has_other = false;
    if (*is_one)
        TRY(has_t_channel_w(run, borns, &has_other, error));
    *is_one = *is_one && !has_other;
    return DIPOLAR_OK;
}

/* With a massless b the t-channel diagrams are singular towards Borns that the process lacks, so it can only
 * mean what is left without them. With a massive b they are finite, and may be meant. */
static dipolar_status find_s_channel_reals(dipolar_run *run, const class_watcher *watcher,
                                           dipolar_error *error) {
    dipolar_error cause;
    const dipolar_status status = dp_find_reals(&run->beams, &run->settings, watcher, &run->classes, &cause);
    if (run->classes.lacks_born) {
        run->options.excluded = dp_join_exclusions(run->options.excluded, T_CHANNEL_W);
        dp_note(&run->notes,
                "the Borns of '%s' have the W in the s-channel, so the real leaves out the diagrams with a "
                "t-channel W, which correct another process; no_t_channel: [w] says the same",
                run->beams.typed.text);
        return dp_find_reals(&run->beams, &run->settings, watcher, &run->classes, error);
    }
    if (status != DIPOLAR_OK)
        return FAIL(error, status, "%s", cause.message);
    bool has_other = false;
    TRY(has_t_channel_w(run, run->classes.reals, &has_other, error));
    if (has_other)
        dp_note(&run->notes,
                "the Borns of '%s' have the W in the s-channel, but the real also has diagrams with a "
                "t-channel W, which are another process and may be far larger; no_t_channel: [w] leaves "
                "them out",
                run->beams.typed.text);
    return DIPOLAR_OK;
}

dipolar_status dp_choose_reals(dipolar_run *run, const class_watcher *watcher, dipolar_error *error) {
    if (!(run->settings.parts >> DIPOLAR_PART_REAL & 1))
        return DIPOLAR_OK;
    bool is_s_channel = false;
    TRY(is_s_channel_process(run, &is_s_channel, error));
    return is_s_channel ? find_s_channel_reals(run, watcher, error)
                        : dp_find_reals(&run->beams, &run->settings, watcher, &run->classes, error);
}

void dp_note_removals(dipolar_run *run) {
    const channel_class *const lists[] = {run->classes.borns, run->classes.reals};
    for (size_t n = 0; n < sizeof lists / sizeof(const channel_class *); n++)
        for (const channel_class *class = lists[n]; class; class = class->next)
            if (dipolar_plan_caution(class->plan))
                dp_add_note(&run->notes, dipolar_plan_caution(class->plan));
}
