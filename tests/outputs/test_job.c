/* Jobs through the public interface, stopped after each of their smallest steps. */
#include <stdio.h>
#include <string.h>

#include "host/base/file.h"
#include "tests/support/scratch.h"

static dipolar_card *card_with(const char *output) {
    dipolar_card *card = NULL;
    assert_succeeds(dipolar_card_parse("{process: e+ e- > t t~, sqrt_s: 500, events: 5e3, backend: simd, "
                                       "event_file: events.hepmc, checkpoint_seconds: 1e6, threads: 1, "
                                       "histograms: {pt: {observable: pt(t), bins: 5, range: [0, 200]}}}",
                                       &card, &error));
    assert_succeeds(dipolar_card_set(card, output, &error));
    return card;
}

static dipolar_job *job_of(const dipolar_card *card) {
    dipolar_job *job = NULL;
    assert_succeeds(dipolar_job_create(card, NULL, &job, &error));
    return job;
}

static bool is_finished(const dipolar_job *job) { return dipolar_job_describe(job)->results->finished; }

static void assert_same_files(const char *name) {
    text_buffer alone = read_whole(dp_path("alone", name, "").text);
    text_buffer stopped = read_whole(dp_path("stopped", name, "").text);
    assert_int_equal(stopped.length, alone.length);
    assert_true(memcmp(stopped.bytes, alone.bytes, alone.length) == 0);
    dp_text_free(&alone);
    dp_text_free(&stopped);
}

static void work_after_the_last_checkpoint_is_done_again(void **state) {
    (void)state;
    dipolar_card *card = card_with("output=alone");
    dipolar_job *job = job_of(card);
    while (!is_finished(job))
        assert_succeeds(dipolar_job_step(job, 100, &error));
    assert_succeeds(dipolar_job_finish(job, &error));
    dipolar_job_destroy(job);

    assert_succeeds(dipolar_card_set(card, "output=stopped", &error));
    int stops = 0;
    for (job = job_of(card); !is_finished(job); job = job_of(card), stops++) {
        assert_int_equal(dipolar_job_describe(job)->resumed, stops > 0);
        assert_succeeds(dipolar_job_step(job, 0, &error));
        assert_succeeds(dipolar_job_save(job, &error));
        assert_succeeds(dipolar_job_step(job, 0, &error));
        dipolar_job_destroy(job);
    }
    assert_true(stops > 2);
    assert_succeeds(dipolar_job_finish(job, &error));
    dipolar_job_destroy(job);
    dipolar_card_destroy(card);
    assert_same_files("events.hepmc");
    assert_same_files("histograms.yoda");
    assert_same_files("pt.svg");
}

static void a_folder_takes_one_job_at_a_time(void **state) {
    (void)state;
    dipolar_card *card = card_with("output=busy");
    dipolar_job *first = job_of(card);
    dipolar_job *second = NULL;
    const dipolar_job_settings overwrite = {.size = sizeof overwrite, .overwrite = 1};
    assert_fails(dipolar_job_create(card, &overwrite, &second, &error), DIPOLAR_ERROR_OUTPUT, "another run");
    assert_null(second);
    dipolar_job_destroy(first);
    dipolar_job_destroy(job_of(card));
    dipolar_card_destroy(card);
}

static void a_lost_event_file_is_not_resumed(void **state) {
    (void)state;
    dipolar_card *card = card_with("output=lost");
    dipolar_job *job = job_of(card);
    while (!is_finished(job))
        assert_succeeds(dipolar_job_step(job, 100, &error));
    assert_succeeds(dipolar_job_save(job, &error));
    dipolar_job_destroy(job);
    assert_int_equal(remove("lost/events.hepmc.partial"), 0);
    assert_fails(dipolar_job_create(card, NULL, &job, &error), DIPOLAR_ERROR_INPUT, "events.hepmc.partial");
    const dipolar_job_settings overwrite = {.size = sizeof overwrite, .overwrite = 1};
    assert_succeeds(dipolar_job_create(card, &overwrite, &job, &error));
    assert_false(dipolar_job_describe(job)->resumed || is_finished(job));
    dipolar_job_destroy(job);
    dipolar_card_destroy(card);
}

static void calls_out_of_turn_are_refused(void **state) {
    (void)state;
    dipolar_card *card = card_with("output=early");
    dipolar_job *job = NULL;
    dipolar_report *report = NULL;
    const dipolar_job_settings no_sum = {.size = sizeof no_sum, .ranks = 2};
    assert_fails(dipolar_job_create(card, &no_sum, &job, &error), DIPOLAR_ERROR_ARGUMENT, "sum_over_ranks");
    assert_fails(dipolar_job_create(NULL, NULL, &job, &error), DIPOLAR_ERROR_ARGUMENT, "card is NULL");
    job = job_of(card);
    assert_fails(dipolar_job_report(job, &report, &error), DIPOLAR_ERROR_ARGUMENT, "not finished");
    assert_fails(dipolar_job_finish(job, &error), DIPOLAR_ERROR_ARGUMENT, "not finished");
    dipolar_job_destroy(job);
    assert_succeeds(dipolar_card_set(card, "seed=2", &error));
    assert_int_equal(dipolar_job_create(card, NULL, &job, NULL), DIPOLAR_ERROR_INPUT);
    dipolar_card_destroy(card);
}

int main(void) {
    enter_scratch_folder();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(work_after_the_last_checkpoint_is_done_again),
        cmocka_unit_test(a_folder_takes_one_job_at_a_time),
        cmocka_unit_test(a_lost_event_file_is_not_resumed),
        cmocka_unit_test(calls_out_of_turn_are_refused),
    };
    return RUN_TESTS(tests);
}
