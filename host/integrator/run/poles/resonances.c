#include "host/integrator/run/poles/resonances.h"

#include <string.h>

#include "host/amplitudes/removal.h"
#include "host/base/error.h"
#include "host/integrator/run/poles/growth.h"
#include "host/integrator/run/poles/wording.h"
#include "host/subtraction/dipoles/plan.h"

/* Borns that lose a quark's diagrams are not gauge invariant, and then only they can be run. */
dipolar_status dp_try_leaving_out(const dipolar_run *run, int particle, exclusions *excluded, bool *works,
                                  dipolar_error *error) {
    const dipolar_label name = dipolar_particle_label(particle);
    const bool may_lose = dp_particle_colour(particle) == 1 || run->settings.parts == 1U << DIPOLAR_PART_BORN;
    exclusions added = {0};
    bool keeps_a_born = false;
    *works = !dp_has_provider(&run->options) &&
             dp_exclude_s_channel(&added, name.text, strlen(name.text), NULL) == DIPOLAR_OK;
    for (const channel_class *born = run->classes.borns; born && *works; born = born->next) {
        removal removed = REMOVES_NONE;
        TRY(dp_find_removal(&born->plan->real.view, &run->options, dp_exclusions(&run->options), added,
                            &removed, error));
        *works = removed == REMOVES_NONE || (may_lose && !run->settings.blha);
        keeps_a_born = keeps_a_born || removed != REMOVES_ALL;
    }
    *works = *works && keeps_a_born;
    if (*works)
        *excluded = dp_join_exclusions(*excluded, added);
    return DIPOLAR_OK;
}

/* A provider's lines are only possible ones, so its amplitude must show the peak. */
static dipolar_status find_resonance(const pole_survey *survey, const surveyed_pole *entry, bool *is_one,
                                     dipolar_error *error) {
    *is_one = entry->at.kind == POLE_RESONANCE;
    if (!*is_one || !dp_has_provider(&survey->run->options))
        return DIPOLAR_OK;
    return dp_find_peak(survey->engine, &survey->run->beams, entry->class->plan, &entry->at, is_one, error);
}

static dipolar_status find_in(const pole_survey *borns, int particle, bool *found, dipolar_error *error) {
    *found = false;
    for (int n = 0; n < borns->count && !*found; n++)
        if (borns->poles[n].at.particle == particle)
            TRY(find_resonance(borns, &borns->poles[n], found, error));
    return DIPOLAR_OK;
}

static dipolar_status note_resonance(const dipolar_run *run, const pole *at, note_list *notes,
                                     dipolar_error *error) {
    exclusions excluded = {.s_channel = run->options.excluded.s_channel};
    bool can_leave_out = false;
    TRY(dp_try_leaving_out(run, at->particle, &excluded, &can_leave_out, error));
    phrase remedy = {""};
    if (can_leave_out)
        dp_say(&remedy, "add %s", dp_spell_exclusions(excluded).text);
    else
        dp_say(&remedy, "%s",
               dp_has_provider(&run->options) ? "drop those diagrams in the provider" : "cut its mass away");
    dp_note(
        notes,
        "only the real of '%s' has a resonant %s, with m(%s) = %g in '%s', and the cuts let it be on shell, "
        "so the correction includes the leading order of another process; to leave that out, %s",
        run->beams.typed.text, dp_name_resonance(at->particle).text, dp_name_legs(at->process, at->legs).text,
        at->mass, at->process->name, remedy.text);
    return DIPOLAR_OK;
}

static void settle_particle(pole_survey *reals, int particle) {
    for (int n = 0; n < reals->count; n++)
        reals->poles[n].is_settled |= reals->poles[n].at.particle == particle;
}

static dipolar_status note_new_resonances(pole_survey *reals, pole_survey *borns, note_list *notes,
                                          dipolar_error *error) {
    for (int n = 0; n < reals->count; n++) {
        surveyed_pole *entry = &reals->poles[n];
        bool is_resonance = false, is_in_born = false;
        if (!entry->is_settled)
            TRY(find_resonance(reals, entry, &is_resonance, error));
        if (!is_resonance)
            continue;
        if (!borns->run)
            TRY(dp_survey_poles(reals->run, false, borns, error));
        TRY(find_in(borns, entry->at.particle, &is_in_born, error));
        if (!is_in_born && !dp_is_accepted(reals, entry))
            continue;
        if (!is_in_born)
            TRY(note_resonance(reals->run, &entry->at, notes, error));
        settle_particle(reals, entry->at.particle);
    }
    return DIPOLAR_OK;
}

dipolar_status dp_note_resonances(pole_survey *reals, note_list *notes, dipolar_error *error) {
    pole_survey borns = {0}; /* made when it is first needed */
    const dipolar_status status = note_new_resonances(reals, &borns, notes, error);
    dp_free_survey(&borns);
    return status;
}
