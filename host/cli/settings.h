/* The options that all commands share, and the plans and engines that they describe. */
#ifndef DIPOLAR_HOST_CLI_SETTINGS_H
#define DIPOLAR_HOST_CLI_SETTINGS_H

#include <stdbool.h>

#include "dipolar.h"
#include "host/base/text/json.h"

enum { MAX_LISTED_PARTICLES = 64, MAX_PHYSICS_FLAGS = DIPOLAR_MAX_PARAMETERS + 6 };

typedef struct particle_set {
    int count;
    int codes[MAX_LISTED_PARTICLES]; /* Without their signs. */
} particle_set;

bool particle_set_has(const particle_set *set, int code);

typedef struct settings {
    dipolar_options *physics;
    particle_set given_masses; /* These override the masses in an event file. */
    particle_set split_heavy;
    dipolar_engine_settings engine;
    uint64_t seed;
    bool json;
} settings;

const char *amplitudes_name(dipolar_amplitudes amplitudes);
dipolar_amplitudes chosen_amplitudes(const settings *chosen);

typedef struct option {
    const char *name;  /* Without the dashes. */
    const char *value; /* Its name in the help; NULL for a flag. */
    const char *help;
} option;

typedef struct shared_option {
    option option;
    bool (*apply)(settings *chosen, const char *name, const char *text);
    bool is_list; /* Applied to each item between commas. */
} shared_option;

/* Ends with an entry that has no name. */
const shared_option *shared_options(void);

/* Fills in the first of those, and returns how many that is. It is called once. */
int list_physics_flags(shared_option flags[MAX_PHYSICS_FLAGS]);

/* The functions that return int return an exit status, having reported any failure. */
int settings_create(settings *chosen);
void settings_destroy(settings *chosen);

/* Warns of each massive quark that is both among the nf lightest and in --split-heavy. */
void report_flavours_counted_twice(const settings *chosen);

int open_plan(const settings *chosen, const char *process, dipolar_plan **plan);
int open_operators(const settings *chosen, const char *borns, const dipolar_operator_settings *conventions,
                   dipolar_operators **operators);

/* Says on standard error what `auto` uses, if that is no GPU. */
int open_engine(const settings *chosen, dipolar_engine **engine);
void report_fallback(const dipolar_engine_info *info);

/* A cuda engine like that of the settings, which always specialises; or NULL, with a note that says why. */
dipolar_engine *open_specialising_twin(const settings *chosen);

/* Says what kept the engine from specialising its kernels, if anything did. Either argument may be NULL. */
void close_engine(dipolar_engine *engine);
void report_note(const dipolar_engine_info *info);

/* Record the back end, its hardware and threads, and the seed: as members of a JSON object, or as a line. */
void json_engine(json *out, const settings *chosen, const dipolar_engine *engine);
void print_engine(const settings *chosen, const dipolar_engine *engine);
void print_engine_info(const dipolar_engine_info *info, uint64_t seed);

#endif
