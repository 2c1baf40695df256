/* A result.json: printed in every form, read back, and merged with a twin of other seeds. */
#include <math.h>
#include <string.h>

#include "host/jobs/report/report.h"
#include "tests/fuzz/fuzz.h"

/* Users' text has no '<' or '"' of its own in a figure, so these can only be a figure's numbers. */
static void check_figure(const char *svg) {
    for (const char *path = svg; (path = strstr(path, "<path d=\"")); path++) {
        path += strlen("<path d=\"");
        assert_int_equal(path[strspn(path, "0123456789.- MLHVhvz")], '"');
    }
    int depth = 0;
    for (const char *tag = svg; (tag = strchr(tag, '<')); tag++)
        depth += tag[1] == '/' ? -1 : tag[strcspn(tag, ">") - 1] != '/';
    assert_int_equal(depth, 0);
}

/* What we write must be read back, as the same. */
static dipolar_report *read_back(dipolar_report *report) {
    const char *first = NULL, *second = NULL;
    dipolar_report *copy = NULL;
    assert_succeeds(dipolar_report_json(report, &first, &error));
    write_whole("copy.json", first, strlen(first));
    assert_succeeds(dipolar_report_read("copy.json", &copy, &error));
    assert_succeeds(dipolar_report_json(copy, &second, &error));
    assert_string_equal(first, second);
    return copy;
}

static void print(const dipolar_report *report) {
    text_buffer text = {0};
    dp_print_yoda(&text, report);
    for (int n = 0; n < report->results.histogram_count; n++) {
        assert_null(strchr(report->histograms[n].name, '/'));
        dp_text_free(&text);
        dp_print_figure(&text, report, &report->histograms[n]);
        check_figure(text.bytes);
    }
    dp_text_free(&text);
}

static void merge_with_twin(dipolar_report *report, dipolar_report *twin) {
    assert_fails(dipolar_report_merge(report, twin, &error), DIPOLAR_ERROR_INPUT, "seed");
    FOR_EACH (job, twin->jobs)
        dp_find(job, "seed")->count ^= UINT64_C(1) << 40;
    const dipolar_estimate before = twin->results.totals[DIPOLAR_PART_SUM][0];
    dipolar_error error = {0};
    if (!is_accepted(dipolar_report_merge(report, twin, &error), &error))
        return;
    const dipolar_estimate after = report->results.totals[DIPOLAR_PART_SUM][0];
    assert_near(after.value, before.value, 1e-15, fabs(before.value) + 1e-300);
    assert_true(after.error <= before.error);
    assert_int_equal(report->info.jobs, 2 * twin->info.jobs);
    dipolar_report_destroy(read_back(report));
}

void fuzz_result(const char *input, size_t size) {
    write_whole("result.json", input, size);
    dipolar_report *report = NULL;
    dipolar_error error = {0};
    if (!is_accepted(dipolar_report_read("result.json", &report, &error), &error))
        return;
    check_results(&report->results);
    print(report);
    dipolar_report *twin = read_back(report);
    merge_with_twin(report, twin);
    dipolar_report_destroy(twin);
    dipolar_report_destroy(report);
}
