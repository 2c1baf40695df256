/* The set-up of a job. The calls of its stop function measure how much planning it has done. */
#include "host/base/file.h"
#include "tests/support/scratch.h"

#define HADRONS "sqrt_s: 2000, pdf: " TOY_PDF ", mu_r: 173, backend: simd, threads: 1, events: 1e4, "
#define JETS "jets: {algorithm: anti-kt, radius: 0.4, pt_min: 30}, "

static const char TOPS[] = "{" HADRONS "process: p p > t t~, output: out, event_file: events.lhe}";
static const char TWO_JETS[] = "{" HADRONS JETS "process: p p > j j, cuts: njets >= 2}";
static const char WITH_PROVIDER[] = "{process: e+ e- > j j, sqrt_s: 100, events: 1e3, backend: simd, "
                                    "output: out, blha: {library: " ONLINE_LIBRARY "}}";

typedef struct patience {
    int calls;
    int last_call; /* at which it asks to stop, or 0 */
} patience;

static int runs_out(void *user) {
    patience *left = user;
    return ++left->calls == left->last_call;
}

static dipolar_status set_up(const char *text, const char *assignment, patience *left,
                             dipolar_error *failure) {
    dipolar_card *card = NULL;
    assert_succeeds(dipolar_card_parse(text, &card, &error));
    assert_succeeds(dipolar_card_set(card, assignment, &error));
    const dipolar_job_settings settings = {
        .size = sizeof settings, .should_stop = runs_out, .stop_user = left};
    dipolar_job *job = NULL;
    const dipolar_status status = dipolar_job_create(card, &settings, &job, failure);
    dipolar_job_destroy(job);
    dipolar_card_destroy(card);
    return status;
}

static int calls_to_succeed(const char *card, const char *assignment) {
    patience left = {0};
    assert_succeeds(set_up(card, assignment, &left, &error));
    return left.calls;
}

static int calls_to_refuse(const char *card, const char *assignment, dipolar_status status,
                           const char *words) {
    patience left = {0};
    assert_fails(set_up(card, assignment, &left, &error), status, words);
    return left.calls;
}

static void stop_throughout(const char *card) {
    const int calls = calls_to_succeed(card, "output=");
    for (int last = calls; last > 0; last -= 1 + calls / 20) {
        patience left = {.last_call = last};
        assert_fails(set_up(card, "seed=1", &left, &error), DIPOLAR_ERROR_STOPPED, "stopped");
        assert_int_equal(left.calls, last);
        assert_false(dp_exists("out"));
    }
}

static void a_job_that_is_stopped_has_written_nothing(void **state) {
    (void)state;
    stop_throughout("{" HADRONS "process: p p > t b~, masses: {b: 0}, output: out}");
    stop_throughout(WITH_PROVIDER);
    /* The library's loops are checked at six points, for each of four flavours. */
    assert_true(calls_to_succeed(WITH_PROVIDER, "output=") >
                calls_to_succeed("{process: e+ e- > j j, sqrt_s: 100, backend: simd}", "seed=1") + 24);
}

static void cheap_refusals_plan_nothing(void **state) {
    (void)state;
    write_whole("file", "", 0);
    assert_succeeds(dp_make_folder("taken", &error));
    write_whole("taken/result.json", "{}", 2);
    (void)calls_to_succeed(TOPS, "output=begun");
    static const struct {
        const char *assignment, *words;
        dipolar_status status;
    } CASES[] = {
        {"cuts=pt(z) > 10", "no outgoing z", DIPOLAR_ERROR_PROCESS},
        {"histograms.h={observable: thrust, bins: 2, range: [0, 1]}", "thrust", DIPOLAR_ERROR_PROCESS},
        {"pdf=", "needs a pdf", DIPOLAR_ERROR_ARGUMENT},
        {"output=file/out", "Not a directory", DIPOLAR_ERROR_OUTPUT},
        {"output=taken", "result.json exists", DIPOLAR_ERROR_ARGUMENT},
        {"output=begun", "another card", DIPOLAR_ERROR_INPUT},
    };
    for (size_t n = 0; n < COUNT_OF(CASES); n++)
        assert_int_equal(calls_to_refuse(TWO_JETS, CASES[n].assignment, CASES[n].status, CASES[n].words), 0);
}

static void the_borns_are_judged_before_the_reals_are_planned(void **state) {
    (void)state;
    const int borns = calls_to_succeed(TWO_JETS, "parts=born,virtual,collinear");
    assert_true(calls_to_succeed(TWO_JETS, "seed=1") > 2 * borns);
    assert_true(calls_to_refuse(TWO_JETS, "cuts=", DIPOLAR_ERROR_PROCESS, "p p > j j") <= borns);
    assert_true(calls_to_refuse(TWO_JETS, "events=10", DIPOLAR_ERROR_ARGUMENT, "events is 10") < borns);
}

static void a_provider_is_not_started_for_a_bad_card(void **state) {
    (void)state;
    (void)calls_to_refuse("{" HADRONS "process: p p > j j, blha: {library: ./absent.so}}", "seed=1",
                          DIPOLAR_ERROR_PROCESS, "p p > j j");
}

int main(void) {
    enter_scratch_folder();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_job_that_is_stopped_has_written_nothing),
        cmocka_unit_test(cheap_refusals_plan_nothing),
        cmocka_unit_test(the_borns_are_judged_before_the_reals_are_planned),
        cmocka_unit_test(a_provider_is_not_started_for_a_bad_card),
    };
    return RUN_TESTS(tests);
}
