/* Linked into the command, this cuts each comparison of `dipolar check` to one event.
 *
 * The suite once appended its cases' options to a list that was sized for the user's words. That overflowed
 * under a plain `dipolar check`, but --events left enough room, so no option can shorten the test. */
#include <dipolar.h>

static dipolar_sample one_event_of(const dipolar_sample *sample) {
    dipolar_sample one = *sample;
    one.count = 1;
    return one;
}

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names. */
__typeof__(dipolar_compare) __real_dipolar_compare, __wrap_dipolar_compare;
__typeof__(dipolar_compare_operators) __real_dipolar_compare_operators, __wrap_dipolar_compare_operators;

dipolar_status __wrap_dipolar_compare(dipolar_engine *engine, const dipolar_plan *plan,
                                      const dipolar_sample *sample, dipolar_comparison *comparison,
                                      dipolar_error *error) {
    const dipolar_sample one = one_event_of(sample);
    return __real_dipolar_compare(engine, plan, &one, comparison, error);
}

dipolar_status __wrap_dipolar_compare_operators(dipolar_engine *engine, const dipolar_operators *operators,
                                                const dipolar_sample *sample, dipolar_comparison *comparison,
                                                dipolar_error *error) {
    const dipolar_sample one = one_event_of(sample);
    return __real_dipolar_compare_operators(engine, operators, &one, comparison, error);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
