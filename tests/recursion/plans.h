/* Plans that take their amplitudes from the recursion. */
#ifndef DIPOLAR_TESTS_RECURSION_PLANS_H
#define DIPOLAR_TESTS_RECURSION_PLANS_H

#include "tests/support/harness.h"

enum { BOTTOM = 5, TOP = 6 };

typedef struct test_process {
    const char *name;
    bool massless_b;
    bool t_channel_only;
    int split; /* a massive quark with dipoles for g -> Q Qbar, or 0 */
} test_process;

static inline dipolar_options *options_for(test_process process) {
    dipolar_options *options;
    assert_succeeds(dipolar_options_create(&options, &error));
    assert_succeeds(dipolar_options_set_amplitudes(options, DIPOLAR_AMPLITUDES_RECURSION, &error));
    assert_succeeds(dipolar_options_exclude_s_channel_w(options, process.t_channel_only, &error));
    if (process.massless_b)
        assert_succeeds(dipolar_options_set_mass(options, BOTTOM, 0, &error));
    if (process.split)
        assert_succeeds(dipolar_options_split_heavy(options, process.split, &error));
    return options;
}

/* Destroys the options. */
static inline dipolar_plan *plan_with(const char *name, dipolar_options *options) {
    dipolar_plan *plan = plan_of(name, options);
    dipolar_options_destroy(options);
    return plan;
}

static inline dipolar_plan *plan_for(test_process process) {
    return plan_with(process.name, options_for(process));
}

#endif
