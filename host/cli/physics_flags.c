/* The flags for masses and for the library's table of parameters. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "report.h"
#include "settings.h"
#include "values.h"

enum { KEY_SIZE = 64, PDG_TOP = 6 };

bool particle_set_has(const particle_set *set, int code) {
    for (int i = 0; i < set->count; i++)
        if (set->codes[i] == abs(code))
            return true;
    return false;
}

static bool list_particle(particle_set *set, const char *name, int code) {
    if (particle_set_has(set, code))
        return true;
    if (set->count == MAX_LISTED_PARTICLES)
        return REJECT("--%s: more than %d particles", name, MAX_LISTED_PARTICLES);
    set->codes[set->count++] = abs(code);
    return true;
}

static bool accepted(const char *name, dipolar_status status, const dipolar_error *error) {
    return status == DIPOLAR_OK || REJECT("--%s: %s", name, error->message);
}

typedef struct word {
    char text[KEY_SIZE];
} word;

/* A flag and its card key differ in their dashes and underscores alone. */
static word respelt(const char *name, char from, char to) {
    word result;
    (void)snprintf(result.text, sizeof result.text, "%s", name);
    for (char *c = result.text; (c = strchr(c, from)); c++)
        *c = to;
    return result;
}

/* Splits "key=value". */
static bool split_pair(const char *name, const char *text, word *key, const char **value) {
    const size_t length = strcspn(text, "=");
    if (length == 0 || length >= KEY_SIZE || !text[length])
        return REJECT("--%s: '%s' is not of the form NAME=VALUE", name, text);
    (void)snprintf(key->text, sizeof key->text, "%.*s", (int)length, text);
    *value = text + length + 1;
    return true;
}

static bool apply_mass(settings *chosen, const char *name, const char *text) {
    word particle;
    const char *value = NULL;
    int code = 0;
    double mass = 0;
    dipolar_error error;
    return split_pair(name, text, &particle, &value) &&
           accepted(name, dipolar_particle_code(particle.text, &code, &error), &error) &&
           parse_number(name, value, &mass) &&
           accepted(name, dipolar_options_set_mass(chosen->physics, code, mass, &error), &error) &&
           list_particle(&chosen->given_masses, name, code);
}

static bool apply_split_heavy(settings *chosen, const char *name, const char *text) {
    int code = 0;
    dipolar_error error;
    return accepted(name, dipolar_particle_code(text, &code, &error), &error) &&
           list_particle(&chosen->split_heavy, name, code) &&
           accepted(name, dipolar_options_split_heavy(chosen->physics, code, &error), &error);
}

static bool apply_no_s_channel(settings *chosen, const char *name, const char *text) {
    dipolar_error error;
    return accepted(name, dipolar_options_exclude_s_channel(chosen->physics, text, &error), &error);
}

static bool apply_no_t_channel(settings *chosen, const char *name, const char *text) {
    dipolar_error error;
    return accepted(name, dipolar_options_exclude_t_channel(chosen->physics, text, &error), &error);
}

/* A flag that stands by itself has no text, and is then switched on. */
static bool parse_value(const char *name, const dipolar_parameter_info *info, const char *text,
                        double *value) {
    static const char *const TRUTH[] = {"false", "true", NULL};
    int index = 1;
    bool is_valid = true;
    switch (info->type) {
    case DIPOLAR_VALUE_REAL:
    case DIPOLAR_VALUE_WHOLE:
        return parse_number(name, text, value);
    case DIPOLAR_VALUE_FLAG:
        is_valid = !info->group || parse_choice(name, text, TRUTH, &index);
        break;
    case DIPOLAR_VALUE_CHOICE:
        is_valid = parse_choice(name, text, info->choices, &index);
        break;
    }
    *value = index;
    return is_valid;
}

static bool set_parameter(settings *chosen, const char *name, int parameter, const char *text) {
    const dipolar_parameter_info *info = dipolar_parameter_describe(parameter);
    double value = 0;
    dipolar_error error;
    return parse_value(name, info, text, &value) &&
           accepted(name, dipolar_options_set(chosen->physics, (dipolar_parameter)parameter, value, &error),
                    &error) &&
           (!info->mass_of || list_particle(&chosen->given_masses, name, info->mass_of));
}

static bool apply_parameter(settings *chosen, const char *name, const char *text) {
    return set_parameter(chosen, name, dipolar_parameter_find(NULL, respelt(name, '-', '_').text), text);
}

typedef struct group {
    int count;
    int parameters[DIPOLAR_MAX_PARAMETERS];
    const char *names[DIPOLAR_MAX_PARAMETERS + 1];
} group;

static group group_of(const char *flag) {
    group members = {0};
    const dipolar_parameter_info *info = NULL;
    for (int parameter = 0; (info = dipolar_parameter_describe(parameter)); parameter++)
        if (info->group && strcmp(info->group, respelt(flag, '-', '_').text) == 0) {
            members.names[members.count] = info->name;
            members.parameters[members.count++] = parameter;
        }
    return members;
}

static bool apply_member(settings *chosen, const char *name, const char *text) {
    const group members = group_of(name);
    word key;
    const char *value = NULL;
    int index = 0;
    return split_pair(name, text, &key, &value) && parse_choice(name, key.text, members.names, &index) &&
           set_parameter(chosen, name, members.parameters[index], value);
}

static bool apply_member_or_all(settings *chosen, const char *name, const char *text) {
    if (strchr(text, '='))
        return apply_member(chosen, name, text);
    const group members = group_of(name);
    for (int i = 0; i < members.count; i++)
        if (!set_parameter(chosen, name, members.parameters[i], text))
            return false;
    return true;
}

/* "a, b or c" */
static void list_members(const char *flag, char *text, size_t size) {
    const group members = group_of(flag);
    for (int i = 0; i < members.count; i++) {
        const size_t used = strlen(text);
        const char *separator = i == 0 ? "" : i + 1 < members.count ? ", " : " or ";
        (void)snprintf(text + used, size - used, "%s%s", separator, members.names[i]);
    }
}

int list_physics_flags(shared_option flags[MAX_PHYSICS_FLAGS]) {
    static const char *const VALUE_NAMES[] = {[DIPOLAR_VALUE_REAL] = "X",
                                              [DIPOLAR_VALUE_WHOLE] = "N",
                                              [DIPOLAR_VALUE_FLAG] = NULL,
                                              [DIPOLAR_VALUE_CHOICE] = "NAME"};
    static char inputs[DIPOLAR_MESSAGE_SIZE];
    static word names[MAX_PHYSICS_FLAGS];
    static const shared_option LISTS[] = {
        {{"mass", "NAME=GEV", "a mass, by name or PDG code (t=173, b=4.7, lighter quarks 0)"},
         apply_mass,
         true},
        {{"set", "NAME=X", inputs}, apply_member, true},
        {{"alpha-cut", "[KIND=]X", "the alpha cut of every kind, or of ff, fi, if or ii (1)"},
         apply_member_or_all,
         true},
        {{"split-heavy", "b,t", "massive quarks that get g -> Q Qbar dipoles (none)"},
         apply_split_heavy,
         true},
        {{"no-s-channel", "w+,t~", "leave out the diagrams with these in the s-channel (none)"},
         apply_no_s_channel,
         true},
        {{"no-t-channel", "w,z", "leave out the diagrams with these in the t-channel (none)"},
         apply_no_t_channel,
         true},
    };
    _Static_assert(sizeof LISTS / sizeof *LISTS + DIPOLAR_MAX_PARAMETERS <= MAX_PHYSICS_FLAGS, "raise it");
    list_members("set", inputs, sizeof inputs);
    memcpy(flags, LISTS, sizeof LISTS);
    int count = sizeof LISTS / sizeof *LISTS;
    const dipolar_parameter_info *info = NULL;
    for (int parameter = 0; (info = dipolar_parameter_describe(parameter)); parameter++)
        if (!info->group) {
            names[count] = respelt(info->name, '_', '-');
            flags[count] = (shared_option){
                {names[count].text, VALUE_NAMES[info->type], info->help}, apply_parameter, false};
            count++;
        }
    return count;
}

const char *amplitudes_name(dipolar_amplitudes amplitudes) {
    return dipolar_parameter_describe(DIPOLAR_AMPLITUDES)->choices[amplitudes];
}

dipolar_amplitudes chosen_amplitudes(const settings *chosen) {
    return (dipolar_amplitudes)dipolar_options_get(chosen->physics, DIPOLAR_AMPLITUDES);
}

static int count_lighter_quarks(const dipolar_options *physics, int quark) {
    const double mass = dipolar_options_mass(physics, quark);
    int count = 0;
    for (int other = 1; other <= PDG_TOP; other++) {
        const double other_mass = dipolar_options_mass(physics, other);
        count += other_mass < mass || (other_mass == mass && other < quark);
    }
    return count;
}

void report_flavours_counted_twice(const settings *chosen) {
    const int light = (int)dipolar_options_get(chosen->physics, DIPOLAR_NF);
    for (int quark = 1; quark <= PDG_TOP; quark++) {
        const double mass = dipolar_options_mass(chosen->physics, quark);
        if (mass == 0 || !particle_set_has(&chosen->split_heavy, quark) ||
            count_lighter_quarks(chosen->physics, quark) >= light)
            continue;
        const char *name = dipolar_particle_name(quark);
        report("warning: I, P and K count %s twice, as one of the light flavours of --nf %d and with the "
               "mass %g "
               "for --split-heavy; lower --nf, or use --mass %s=0",
               name, light, mass, name);
    }
}
