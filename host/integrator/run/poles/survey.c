#include "host/integrator/run/poles/survey.h"

#include <stdlib.h>

#include "host/base/error.h"
#include "host/integrator/run/poles/acceptance.h"
#include "host/integrator/run/poles/growth.h"

/* A Born's counter-events come from the same initial states as its collinear remainder. */
static bool is_integrated(const dipolar_run *run, const channel_class *class, bool is_real) {
    const unsigned with_splitting = 1U << DIPOLAR_PART_COLLINEAR | 1U << DIPOLAR_PART_REAL;
    return dp_contributes(run, is_real ? DIPOLAR_PART_REAL : DIPOLAR_PART_BORN, class) ||
           (!is_real && (run->settings.parts & with_splitting) &&
            dp_contributes(run, DIPOLAR_PART_COLLINEAR, class));
}

dipolar_status dp_survey_poles(const dipolar_run *run, bool is_of_reals, pole_survey *survey,
                               dipolar_error *error) {
    *survey = (pole_survey){.run = run, .is_of_reals = is_of_reals, .analysis = &run->analysis};
    const channel_class *class = is_of_reals ? run->classes.reals : run->classes.borns;
    for (; class; class = class->next)
        if (is_integrated(run, class, is_of_reals))
            TRY(dp_list_poles(survey, class, error));
    const dipolar_engine_settings one_thread = {
        .size = sizeof one_thread, .backend = DIPOLAR_BACKEND_SIMD, .threads = 1};
    return survey->count > 0 ? dipolar_engine_create(&one_thread, &survey->engine, error) : DIPOLAR_OK;
}

void dp_free_survey(pole_survey *survey) {
    dipolar_engine_destroy(survey->engine);
    free(survey->poles);
}

void dp_survey_with(pole_survey *survey, const analysis_table *analysis) {
    survey->analysis = analysis;
    for (int n = 0; n < survey->count; n++)
        survey->poles[n].accepted = NOT_TRIED;
}

bool dp_is_accepted(pole_survey *survey, surveyed_pole *entry) {
    if (entry->accepted != NOT_TRIED)
        return entry->accepted == FOUND_YES;
    const collision *beams = &survey->run->beams;
    const bool is_accepted = dp_cuts_accept(beams, survey->analysis, &entry->at);
    for (int n = 0; n < survey->count; n++)
        if (dp_look_alike(beams, &entry->at, &survey->poles[n].at))
            survey->poles[n].accepted = is_accepted ? FOUND_YES : FOUND_NO;
    return is_accepted;
}

static dipolar_status judge(pole_survey *survey, surveyed_pole *entry, bool *diverges, dipolar_error *error) {
    *diverges = false;
    TRY(dp_check_stop(&survey->run->options, error));
    if (entry->has_width || entry->is_settled || entry->diverges == FOUND_NO ||
        !dp_is_accepted(survey, entry))
        return DIPOLAR_OK;
    *diverges = true;
    if (entry->diverges == NOT_TRIED)
        TRY(dp_find_growth(survey->engine, &survey->run->beams, entry->class->plan, &entry->at, diverges,
                           error));
    entry->diverges = *diverges ? FOUND_YES : FOUND_NO;
    return DIPOLAR_OK;
}

/* The poles without partons come first, because the cuts against them hold for the real too, while a jet may
 * keep only the Born from them. Then come single soft partons, and then the rest. */
enum { RANKS = 4 };
static int rank_of(const collision *beams, const pole *at) {
    if (!dp_partons_of(beams, at->process, at->legs))
        return 0;
    if (at->kind == POLE_SOFT && count_of(at->legs) == 1)
        return 1;
    return count_of(at->legs) == (at->kind == POLE_COLLINEAR ? 2 : 1) ? 2 : 3;
}

dipolar_status dp_find_divergence(pole_survey *survey, const surveyed_pole **found, dipolar_error *error) {
    *found = NULL;
    for (int rank = 0; rank < RANKS; rank++)
        for (int n = 0; n < survey->count && !*found; n++) {
            bool diverges = false;
            if (rank_of(&survey->run->beams, &survey->poles[n].at) == rank)
                TRY(judge(survey, &survey->poles[n], &diverges, error));
            *found = diverges ? &survey->poles[n] : NULL;
        }
    return DIPOLAR_OK;
}
