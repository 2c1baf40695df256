#include "output.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "../destination.h"
#include "../report.h"
#include "rows.h"

typedef enum output_format { FORMAT_NPY, FORMAT_CSV, FORMAT_JSONL, FORMAT_UNKNOWN } output_format;

struct output {
    output_format format;
    bool has_summary;
    destination file;
    row_form form;
    table table;
    int64_t events;
};

static output_format format_named(const char *name) {
    static const char *const NAMES[] = {"npy", "csv", "jsonl", "json", "ndjson"};
    for (size_t i = 0; i < sizeof NAMES / sizeof *NAMES; i++)
        if (strcasecmp(name, NAMES[i]) == 0)
            return i < FORMAT_JSONL ? (output_format)i : FORMAT_JSONL;
    return FORMAT_UNKNOWN;
}

static bool choose_format(const invocation *call, output *out) {
    const char *name = option_text(call, "format");
    const char *dot = strrchr(out->file.name, '.');
    out->format = format_named(name ? name : dot ? dot + 1 : "");
    if (out->format != FORMAT_UNKNOWN)
        return true;
    if (name)
        return REJECT("--format: '%s' is not one of npy, csv, jsonl", name);
    out->format = FORMAT_JSONL;
    return (call->settings.json && (!dot || strchr(dot, '/'))) ||
           REJECT("the name '%s' does not tell the format; end it in .npy, .csv or .jsonl, or give --format",
                  out->file.name);
}

static bool read_options(const invocation *call, output *out) {
    const char *rows = option_text(call, "rows");
    if (!*out->file.name)
        return REJECT("--output needs the name of a file");
    if (!choose_format(call, out))
        return false;
    if (rows && out->format == FORMAT_JSONL)
        return REJECT("--rows is for .npy and CSV; a line of JSON has an event with all its dipoles");
    out->form.by_dipole = rows && strcmp(rows, "dipoles") == 0;
    out->form.has_momenta = option_text(call, "momenta") != NULL;
    out->has_summary = option_text(call, "summary") != NULL;
    return !rows || out->form.by_dipole || strcmp(rows, "events") == 0 ||
           REJECT("--rows: '%s' is not one of events, dipoles", rows);
}

int output_create(const invocation *call, const char *const *inputs, output **made) {
    const char *name = option_text(call, "output");
    *made = NULL;
    if (!name && !option_text(call, "format")) {
        if (!option_text(call, "rows"))
            return EXIT_OK;
        report("--rows goes with --output or --format");
        return EXIT_BAD_INPUT;
    }
    output *out = *made = calloc(1, sizeof *out);
    if (!out)
        return report_out_of_memory();
    out->file.name = name ? name : "-";
    out->file.inputs = inputs;
    return read_options(call, out) ? EXIT_OK : EXIT_BAD_INPUT;
}

int output_begin(output *out, const dipolar_process *process, bool has_flavours) {
    if (!out)
        return EXIT_OK;
    const int status = destination_open(&out->file, out->format == FORMAT_NPY);
    if (status != EXIT_OK)
        return status;
    if (out->has_summary && out->file.device == stdout) {
        report("the events and --summary cannot both go to standard output; give --output a file");
        return EXIT_BAD_INPUT;
    }
    if (out->format == FORMAT_JSONL)
        return EXIT_OK;
    out->table.stream = out->file.stream;
    out->table.is_npy = out->format == FORMAT_NPY;
    rows_begin(&out->table, &out->form, process, has_flavours);
    return EXIT_OK;
}

void output_event(output *out, const outcome *event) {
    out->events++;
    if (out->format == FORMAT_JSONL)
        json_event(out->file.stream, event);
    else
        rows_add(&out->table, &out->form, event);
}

bool output_goes_on(output *out) { return (!out || destination_is_intact(&out->file)) && output_is_intact(); }

static int finish(output *out, bool input_was_whole) {
    if (!destination_is_intact(&out->file))
        return EXIT_FAILED;
    if (!table_finish(&out->table)) {
        report("%s: cannot write: %s", out->file.name, strerror(errno));
        return EXIT_FAILED;
    }
    if (input_was_whole || out->file.device)
        return destination_commit(&out->file);
    if (out->events == 0) {
        report("%s is not written", out->file.name);
        return EXIT_OK;
    }
    const int status = destination_commit_as_partial(&out->file);
    if (status == EXIT_OK)
        report("%s is not written, since it would be incomplete; the %" PRId64
               " event%s before the fault %s in %s",
               out->file.name, out->events, out->events == 1 ? "" : "s", out->events == 1 ? "is" : "are",
               out->file.path);
    return status;
}

int output_finish(output *out, bool input_was_whole, int status) {
    return !out || finish(out, input_was_whole) == EXIT_OK ? status : EXIT_FAILED;
}

void output_destroy(output *out) {
    if (out)
        destination_discard(&out->file);
    free(out);
}
