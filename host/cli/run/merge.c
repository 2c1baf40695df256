/* dipolar merge: combines the results of independent jobs. */
#include <limits.h>

#include "../command.h"
#include "../report.h"
#include "print.h"

static dipolar_status merge_all(const invocation *call, dipolar_report **merged, dipolar_error *error) {
    dipolar_status status = dipolar_report_read(call->positionals[0], merged, error);
    for (int i = 1; i < call->positional_count && status == DIPOLAR_OK; i++) {
        dipolar_report *next = NULL;
        status = dipolar_report_read(call->positionals[i], &next, error);
        if (status == DIPOLAR_OK)
            status = dipolar_report_merge(*merged, next, error);
        dipolar_report_destroy(next);
    }
    return status;
}

static int run_merge(const invocation *call) {
    if (call->positional_count == 0) {
        report("merge needs the output folders of some runs, or their result.json files");
        return EXIT_BAD_INPUT;
    }
    dipolar_report *merged = NULL;
    dipolar_error error;
    const char *folder = option_text(call, "output");
    dipolar_status status = merge_all(call, &merged, &error);
    if (status == DIPOLAR_OK && folder)
        status = dipolar_report_write(merged, folder, option_text(call, "overwrite") != NULL, &error);
    const int exit_status =
        status == DIPOLAR_OK ? print_report(merged, call->settings.json, 0) : report_error(&error);
    dipolar_report_destroy(merged);
    return exit_status;
}

const command merge_command = {
    .name = "merge",
    .summary = "combine the results of independent runs",
    .usage = "dipolar merge RESULT... [OPTIONS]",
    .description =
        "Averages runs of one card with different seeds, each weighted by its number of points. A RESULT\n"
        "is an output folder, or the JSON of a run or of an earlier merge.",
    .example =
        "for n in 1 2; do dipolar run examples/ee_ttbar.yaml precision=3e-3 seed=$n output=job$n; done\n"
        "dipolar merge job1 job2 --output all",
    .options = {{"output", "FOLDER", "write JSON, YODA and SVG there"},
                {"overwrite", NULL, "replace earlier results"}},
    .most_positionals = INT_MAX,
    .run = run_merge,
};
