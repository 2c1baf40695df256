/* Reports of made-up results, for what no short run gives; and cards and results with random damage. */
#include <string.h>

#include "host/jobs/report/report.h"
#include "tests/support/scratch.h"

enum { BINS = 3 };

static const char CARD[] = "process: e+ e- > t t~\nsqrt_s: 500\nmasses: {t: 170}\nalpha_cut: {ff: 1/2}\n"
                           "jets: {algorithm: durham, y_cut: 0.1}\ncuts: [1 < pt(t) < 90, njets = 2]\n"
                           "histograms:\n  h: {observable: pt(t), bins: 3, range: [1, 1e3], log: true}\n";

static dipolar_status read_setup(const char *text, setup *made, dipolar_error *error) {
    dipolar_card *card = NULL;
    TRY(dipolar_card_parse(text, &card, error));
    const dipolar_status status = dp_setup_read(made, card, error);
    dipolar_card_destroy(card);
    return status;
}

/* Every part has these bins, and the first of them as its total. */
static dipolar_report *made_up(uint64_t seed, int64_t points, const dipolar_estimate bins[BINS + 2]) {
    setup card = {0};
    assert_succeeds(read_setup(CARD, &card, &error));
    card.run.seed = seed;
    const dipolar_run_histogram histogram = {BINS, {bins, bins, bins, bins, bins}};
    const dipolar_run_histogram *histograms[] = {&histogram};
    dipolar_run_results results = {.beams = {-11, 11},
                                   .beam_energies = {250, 250},
                                   .parts = 15,
                                   .variations = 1,
                                   .histogram_count = 1,
                                   .histograms = histograms};
    results.points[DIPOLAR_PART_SUM] = points;
    results.totals[DIPOLAR_PART_SUM][0] = bins[1];
    const dipolar_engine_info engine = {.backend = DIPOLAR_BACKEND_SIMD, .name = "simd", .hardware = "sse2"};
    dipolar_report *report = NULL;
    assert_succeeds(dp_report_of_run(&card, &results, &engine, NULL, &report, &error));
    dp_setup_free(&card);
    return report;
}

static void counts_beyond_32_bits_are_stored_and_merged(void **state) {
    (void)state;
    const int64_t points = (INT64_C(1) << 40) + 1;
    dipolar_report *first = made_up(UINT64_MAX, 3 * points, (dipolar_estimate[BINS + 2]){[1] = {10, 4}});
    dipolar_report *second = made_up(UINT64_MAX - 1, points, (dipolar_estimate[BINS + 2]){[1] = {14, 16}});
    dipolar_report *read = NULL;
    assert_succeeds(dipolar_report_write(first, "counts", 0, &error));
    assert_succeeds(dipolar_report_read("counts", &read, &error));
    assert_succeeds(dipolar_report_merge(read, second, &error));
    assert_fails(dipolar_report_merge(read, first, &error), DIPOLAR_ERROR_INPUT, "18446744073709551615");
    assert_fails(dipolar_report_merge(read, read, &error), DIPOLAR_ERROR_INPUT, "seed");
    const dipolar_report_info *info = dipolar_report_describe(read);
    assert_int_equal(info->jobs, 2);
    assert_int_equal(info->results->points[DIPOLAR_PART_SUM], 4 * points);
    assert_close(info->results->totals[DIPOLAR_PART_SUM][0].value, 11, 1e-15);
    assert_close(info->results->histograms[0]->parts[DIPOLAR_PART_REAL][1].error, 5, 1e-15);
    dipolar_report_destroy(first);
    dipolar_report_destroy(second);
    dipolar_report_destroy(read);
}

static void any_histogram_gives_a_finite_figure(void **state) {
    (void)state;
    static const dipolar_estimate CASES[][BINS + 2] = {
        {{0, 0}},
        {{0, 0}, {-1, 0.1}, {-2, 0.1}, {-3, 0.1}},
        {{0, 0}, {1, 0}, {0, 0}, {-1e-9, 1}},
        {{0, 0}, {1e300, 1e299}, {1e-300, 0}, {5e-324, 0}},
        {{0, 0}, {1.7e308, 1.7e308}, {-1.7e308, 0}, {1, 0}},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        dipolar_report *report = made_up(1, 1, CASES[i]);
        text_buffer svg = {0};
        dp_print_figure(&svg, report, &report->histograms[0]);
        assert_in_range(svg.length, 2000, 50000);
        assert_null(strstr(svg.bytes, "nan"));
        assert_null(strstr(svg.bytes, "inf"));
        dp_text_free(&svg);
        dipolar_report_destroy(report);
    }
}

static text_buffer damaged(const char *text, uint64_t *random) {
    static const char BYTES[] = "{}[]:,-\"'\n\t #&*!|>0919e.~\\\xff";
    text_buffer copy = {0};
    dp_print(&copy, "%s", text);
    for (int i = 0; i < 2; i++)
        copy.bytes[(size_t)(next_uniform(random) * (double)copy.length)] =
            BYTES[(size_t)(next_uniform(random) * (sizeof BYTES - 1))];
    return copy;
}

static void a_damaged_card_is_read_or_refused_by_name(void **state) {
    (void)state;
    enum { TRIALS = 2000 };
    uint64_t random = 1;
    int refused = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        text_buffer text = damaged(CARD, &random);
        setup card = {0};
        dipolar_error error;
        if (read_setup(text.bytes, &card, &error) != DIPOLAR_OK) {
            assert_true(strncmp(error.message, "card:", 5) == 0);
            refused++;
        }
        dp_setup_free(&card);
        dp_text_free(&text);
    }
    assert_in_range(refused, TRIALS / 2, TRIALS - 1);
}

static void a_damaged_result_is_read_or_refused_by_name(void **state) {
    (void)state;
    enum { TRIALS = 500 };
    dipolar_report *intact = made_up(1, 100, (dipolar_estimate[BINS + 2]){[1] = {10, 4}});
    const char *json = NULL;
    assert_succeeds(dipolar_report_json(intact, &json, &error));
    uint64_t random = 2;
    int refused = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        text_buffer text = damaged(json, &random);
        write_whole("damaged.json", text.bytes, text.length);
        dipolar_report *report = NULL;
        dipolar_error error;
        if (dipolar_report_read("damaged.json", &report, &error) == DIPOLAR_OK) {
            assert_int_equal(dipolar_report_merge(report, report, NULL), DIPOLAR_ERROR_INPUT);
            dp_print_yoda(&text, report);
            dp_print_figure(&text, report, &report->histograms[0]);
        } else {
            assert_true(strncmp(error.message, "damaged.json:", 13) == 0);
            refused++;
        }
        dipolar_report_destroy(report);
        dp_text_free(&text);
    }
    assert_in_range(refused, TRIALS / 2, TRIALS - 1);
    dipolar_report_destroy(intact);
}

int main(void) {
    enter_scratch_folder();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(counts_beyond_32_bits_are_stored_and_merged),
        cmocka_unit_test(any_histogram_gives_a_finite_figure),
        cmocka_unit_test(a_damaged_card_is_read_or_refused_by_name),
        cmocka_unit_test(a_damaged_result_is_read_or_refused_by_name),
    };
    return RUN_TESTS(tests);
}
