/* The poles of all the Borns, or of all the reals, of a run. */
#ifndef DIPOLAR_HOST_INTEGRATOR_RUN_POLES_SURVEY_H
#define DIPOLAR_HOST_INTEGRATOR_RUN_POLES_SURVEY_H

#include "host/integrator/run/poles/pole.h"
#include "host/integrator/run/run.h"

typedef enum finding { NOT_TRIED, FOUND_NO, FOUND_YES } finding;

typedef struct surveyed_pole {
    pole at;
    const channel_class *class;
    bool has_width;  /* as far as is known: a provider's resonances have none here */
    bool is_settled; /* its particle has been dealt with, by advice or by a note */
    finding accepted, diverges;
} surveyed_pole;

typedef struct pole_survey {
    const dipolar_run *run;
    bool is_of_reals;
    dipolar_engine *engine;         /* on the CPU, whatever the run's back end */
    const analysis_table *analysis; /* that the findings on acceptance are for */
    int count, capacity;
    surveyed_pole *poles;
} pole_survey;

/* Lists the reachable poles of the classes that contribute to the run. Of those that a dipole subtracts, it
 * lists only the soft ones. After a failure, the survey is still to be freed. */
dipolar_status dp_survey_poles(const dipolar_run *run, bool is_of_reals, pole_survey *survey,
                               dipolar_error *error);
void dp_free_survey(pole_survey *survey);

/* Puts other cuts in place of the run's. */
void dp_survey_with(pole_survey *survey, const analysis_table *analysis);

bool dp_is_accepted(pole_survey *survey, surveyed_pole *entry);

/* Finds a pole that the cuts accept and that is not integrable, or NULL. The simplest comes first. */
dipolar_status dp_find_divergence(pole_survey *survey, const surveyed_pole **found, dipolar_error *error);

/* candidates.c: appends the poles of one class. */
dipolar_status dp_list_poles(pole_survey *survey, const channel_class *class, dipolar_error *error);

#endif
