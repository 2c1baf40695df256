#include "host/integrator/run/poles/poles.h"

#include "host/base/error.h"
#include "host/integrator/run/poles/advice.h"
#include "host/integrator/run/poles/resonances.h"
#include "host/integrator/run/poles/wording.h"

static dipolar_status refuse(pole_survey *survey, const surveyed_pole *divergence, dipolar_error *error) {
    const dipolar_run *run = survey->run;
    const pole *at = &divergence->at;
    phrase advice;
    TRY(dp_advise(survey, divergence, &advice, error));
    return FAIL(error, DIPOLAR_ERROR_PROCESS,
                "the cuts leave '%s' with no finite cross section%s: %s, as in %s'%s'; %s",
                run->beams.typed.text, survey->is_of_reals ? " at NLO" : "", dp_describe_pole(run, at).text,
                survey->is_of_reals ? "the real channel " : "", at->process->name, advice.text);
}

static dipolar_status check_poles(const dipolar_run *run, bool is_of_reals, pole_survey *survey,
                                  dipolar_error *error) {
    const surveyed_pole *divergence = NULL;
    TRY(dp_survey_poles(run, is_of_reals, survey, error));
    TRY(dp_find_divergence(survey, &divergence, error));
    return divergence ? refuse(survey, divergence, error) : DIPOLAR_OK;
}

dipolar_status dp_check_born_poles(const dipolar_run *run, dipolar_error *error) {
    pole_survey borns;
    const dipolar_status status = check_poles(run, false, &borns, error);
    dp_free_survey(&borns);
    return status;
}

dipolar_status dp_check_real_poles(dipolar_run *run, dipolar_error *error) {
    pole_survey reals;
    dipolar_status status = check_poles(run, true, &reals, error);
    if (status == DIPOLAR_OK)
        status = dp_note_resonances(&reals, &run->notes, error);
    dp_free_survey(&reals);
    return status;
}
