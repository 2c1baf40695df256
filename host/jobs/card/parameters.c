/* The keys that stand for rows of the table of parameters, alone or in a group. */
#include <string.h>

#include "host/jobs/card/card.h"

static dipolar_status read_value(node *at, const dipolar_parameter_info *info, double *value,
                                 dipolar_error *error) {
    int index = 0;
    switch (info->type) {
    case DIPOLAR_VALUE_REAL:
    case DIPOLAR_VALUE_WHOLE:
        return dp_read_number(at, value, error);
    case DIPOLAR_VALUE_FLAG:
        TRY(dp_read_flag(at, &index, error));
        break;
    case DIPOLAR_VALUE_CHOICE:
        TRY(dp_read_choice(at, info->choices, &index, error));
        break;
    }
    *value = index;
    return DIPOLAR_OK;
}

static dipolar_status set_parameter(setup *made, node *at, int parameter, dipolar_error *error) {
    double value = 0;
    TRY(read_value(at, dipolar_parameter_describe(parameter), &value, error));
    return dp_blame(at, dipolar_options_set(made->options, (dipolar_parameter)parameter, value, error),
                    error);
}

/* Puts the parameter's value into a node, which may be NULL once memory has run out. */
static void record(node *at, const dipolar_options *options, int parameter) {
    if (!at)
        return;
    const dipolar_parameter_info *info = dipolar_parameter_describe(parameter);
    const double value = dipolar_options_get(options, (dipolar_parameter)parameter);
    switch (info->type) {
    case DIPOLAR_VALUE_REAL:
        at->kind = NODE_NUMBER;
        at->number = value;
        break;
    case DIPOLAR_VALUE_WHOLE:
    case DIPOLAR_VALUE_FLAG:
        at->kind = info->type == DIPOLAR_VALUE_FLAG ? NODE_FLAG : NODE_COUNT;
        at->count = (uint64_t)value;
        break;
    case DIPOLAR_VALUE_CHOICE:
        at->kind = NODE_TEXT;
        at->text = info->choices[(int)value];
        break;
    }
}

dipolar_status dp_read_parameter(setup *made, node *at, dipolar_error *error) {
    const int parameter = dipolar_parameter_find(NULL, at->key);
    if (at->kind != NODE_NULL)
        TRY(set_parameter(made, at, parameter, error));
    record(at, made->options, parameter);
    return DIPOLAR_OK;
}

dipolar_status dp_read_alpha_s(setup *made, node *at, dipolar_error *error) {
    if (at->kind == NODE_NULL && made->pdf)
        return DIPOLAR_OK;
    TRY(dp_read_parameter(made, at, error));
    made->run.alpha_s = at->number;
    return DIPOLAR_OK;
}

/* Reads the map of a group, and rewrites it with every member. `for_all` is a key that stands for the members
 * which are not named, or NULL. */
static dipolar_status read_group(setup *made, node *at, const char *for_all, dipolar_error *error) {
    const char *names[DIPOLAR_MAX_PARAMETERS + 2] = {0};
    int members[DIPOLAR_MAX_PARAMETERS], count = 0;
    const dipolar_parameter_info *info = NULL;
    for (int parameter = 0; (info = dipolar_parameter_describe(parameter)); parameter++)
        if (info->group && strcmp(info->group, at->key) == 0) {
            names[count] = info->name;
            members[count++] = parameter;
        }
    names[count] = for_all;
    TRY(dp_read_map(at, names, error));
    for (int i = 0; i < count; i++) {
        node *given = dp_find(at, dp_find(at, names[i]) || !for_all ? names[i] : for_all);
        if (given)
            TRY(set_parameter(made, given, members[i], error));
    }
    dp_reset(at, NODE_MAP);
    for (int i = 0; i < count; i++)
        record(dp_add(&made->document, at, names[i], NODE_NULL), made->options, members[i]);
    return DIPOLAR_OK;
}

dipolar_status dp_read_electroweak(setup *made, node *at, dipolar_error *error) {
    return read_group(made, at, NULL, error);
}

dipolar_status dp_read_alpha_cut(setup *made, node *at, dipolar_error *error) {
    dp_expand_shorthand(&made->document, at);
    return read_group(made, at, "all", error);
}

bool dp_is_default_parameter(const char *group, const node *setting) {
    const int parameter = dipolar_parameter_find(group, setting->key);
    if (parameter < 0)
        return false;
    node standard = {0};
    record(&standard, NULL, parameter);
    double stored = 0; /* A file may spell a number in any way. */
    if (setting->kind == NODE_PLAIN && standard.kind == NODE_NUMBER)
        return dp_scan_number(setting->text, strlen(setting->text), &stored) && stored == standard.number;
    return dp_same(setting, &standard);
}
