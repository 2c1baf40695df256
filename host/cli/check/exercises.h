/* The second part of `dipolar check`: whole jobs, as users give them to a back end. */
#ifndef DIPOLAR_HOST_CLI_CHECK_EXERCISES_H
#define DIPOLAR_HOST_CLI_CHECK_EXERCISES_H

#include "../settings.h"

/* The engine under test, and the one that it is held against: simd, with the fewest lanes. */
typedef struct exercise_setup {
    const settings *chosen;
    dipolar_engine *engine, *witness;
} exercise_setup;

typedef struct exercise_result {
    int64_t events; /* 0 if the exercise does not apply */
    double error;   /* infinite for a NaN, or a count or a bit that must not differ */
} exercise_result;

typedef struct exercise {
    const char *name;
    double allowed;
    dipolar_status (*run)(const exercise_setup *setup, exercise_result *result, dipolar_error *error);
} exercise;

/* Ends with an entry that has no name. */
extern const exercise exercises[];

#endif
