#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/formats/events/groups.h"
#include "host/formats/events/prepare.h"

struct dipolar_reader {
    dipolar_reader_settings settings;
    dipolar_reader_info info;
    char **paths;
    int path_count;
    int opened; /* How many of them have been. */
    line_source source;
    const event_format *format;
    void *state;
    file_event event;
    group_queue queue;
    preparer preparer;
    dipolar_record record;
    const char *notes[MOST_SOURCE_NOTES + NOTE_KINDS];
    bool has_ended;
    dipolar_error failure; /* What ended the file, if a fault did. It waits for the events still queued. */
};

static dipolar_status set_up_preparer(preparer *own, const dipolar_reader_settings *settings,
                                      dipolar_error *error) {
    if ((unsigned)settings->level > DIPOLAR_LEVEL_FINAL)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "dipolar_reader_settings.level is %d, which is no level",
                    (int)settings->level);
    if ((unsigned)settings->reshuffle > DIPOLAR_RESHUFFLE_NONE)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "dipolar_reader_settings.reshuffle is %d, which is no dipolar_reshuffle",
                    (int)settings->reshuffle);
    if (settings->options)
        own->options = *settings->options;
    own->tolerance = dipolar_options_get(settings->options, DIPOLAR_TOLERANCE);
    own->level = settings->level;
    own->reshuffle = settings->reshuffle;
    return DIPOLAR_OK;
}

static bool is_standard_input(const char *path) { return strcmp(path, "-") == 0; }

/* A mistyped name should not come to light only after the files before it have been read. */
static dipolar_status keep_paths(dipolar_reader *reader, const char *const *paths, int count,
                                 dipolar_error *error) {
    reader->paths = (char **)calloc((size_t)count, sizeof *reader->paths);
    if (!reader->paths)
        return FAIL_MEMORY(error);
    for (int n = 0, pipes = 0; n < count; n++) {
        REQUIRE(paths[n], error);
        if (is_standard_input(paths[n]) && pipes++ > 0)
            return FAIL(error, DIPOLAR_ERROR_INPUT, "standard input, '-', can be read only once");
        if (!is_standard_input(paths[n]) && access(paths[n], R_OK) != 0)
            return dp_fail_on_file(error, DIPOLAR_ERROR_INPUT, paths[n], "open");
        reader->paths[n] = strdup(paths[n]);
        if (!reader->paths[n])
            return FAIL_MEMORY(error);
        reader->path_count++;
    }
    return DIPOLAR_OK;
}

static dipolar_status open_next_file(dipolar_reader *reader, dipolar_error *error) {
    const char *path = reader->paths[reader->opened++];
    dp_lines_close(&reader->source);
    reader->source = (line_source){0};
    TRY(dp_lines_open(&reader->source, path, error));
    const event_format *format = NULL;
    TRY(dp_detect_format(&reader->source, &format, error));
    if (reader->format && format->has_flavours != reader->format->has_flavours)
        return FAIL(error, DIPOLAR_ERROR_INPUT,
                    "%s: it is %s LHE or HepMC file, unlike the files before it; read it apart",
                    dp_path_tail(reader->source.name), format->has_flavours ? "an" : "empty, or no");
    reader->format = format;
    reader->info =
        (dipolar_reader_info){is_standard_input(path) ? "<stdin>" : path, format->name, format->has_flavours};
    free(reader->state);
    reader->state = calloc(1, format->state_size);
    return reader->state ? DIPOLAR_OK : FAIL_MEMORY(error);
}

static dipolar_status start_reading(dipolar_reader *reader, const char *const *paths, int count,
                                    const dipolar_reader_settings *settings, dipolar_error *error) {
    if (settings)
        TRY(dp_adopt_struct(&reader->settings, sizeof reader->settings, settings, "dipolar_reader_settings",
                            error));
    if (reader->settings.legs < 0 || reader->settings.legs > DIPOLAR_MAX_LEGS)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "dipolar_reader_settings.legs is %d, not from 0 to %d",
                    reader->settings.legs, DIPOLAR_MAX_LEGS);
    TRY(set_up_preparer(&reader->preparer, &reader->settings, error));
    TRY(keep_paths(reader, paths, count, error));
    return open_next_file(reader, error);
}

dipolar_status dipolar_reader_open(const char *path, const dipolar_reader_settings *settings,
                                   dipolar_reader **reader, dipolar_error *error) {
    REQUIRE(reader, error);
    *reader = NULL;
    REQUIRE(path, error);
    return dipolar_reader_open_files(&path, 1, settings, reader, error);
}

dipolar_status dipolar_reader_open_files(const char *const *paths, int count,
                                         const dipolar_reader_settings *settings, dipolar_reader **reader,
                                         dipolar_error *error) {
    REQUIRE(reader, error);
    *reader = NULL;
    REQUIRE(paths, error);
    if (count < 1)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "there are %d files to read; give at least one", count);
    dipolar_reader *opened = calloc(1, sizeof *opened);
    if (!opened)
        return FAIL_MEMORY(error);
    const dipolar_status status = start_reading(opened, paths, count, settings, error);
    if (status == DIPOLAR_OK)
        *reader = opened;
    else
        dipolar_reader_close(opened);
    return status;
}

void dipolar_reader_close(dipolar_reader *reader) {
    if (!reader)
        return;
    dp_lines_close(&reader->source);
    dp_queue_free(&reader->queue);
    free(reader->event.scratch);
    free(reader->state);
    for (int n = 0; n < reader->path_count; n++)
        free(reader->paths[n]);
    free((void *)reader->paths);
    free(reader);
}

const dipolar_reader_info *dipolar_reader_describe(const dipolar_reader *reader) {
    return reader ? &reader->info : NULL;
}

static bool go_to_next_file(dipolar_reader *reader) {
    reader->has_ended = reader->failure.status != DIPOLAR_OK || reader->opened == reader->path_count ||
                        open_next_file(reader, &reader->failure) != DIPOLAR_OK;
    return !reader->has_ended;
}

/* Returns false once the files and the queue are all used up. */
static bool fetch_event(dipolar_reader *reader) {
    file_event *event = &reader->event;
    while (!dp_queue_take(&reader->queue, event)) {
        if (reader->has_ended && !go_to_next_file(reader))
            return false;
        event->line = event->legs = event->incoming = 0;
        event->facts = (event_facts){.weight = NAN};
        const bool has_event = reader->format->next(&reader->source, &reader->settings, reader->state, event,
                                                    &reader->failure) == DIPOLAR_OK &&
                               event->line != 0;
        if (has_event && dp_queue_bypass(&reader->queue, event))
            return true;
        reader->has_ended = !has_event || dp_queue_add(&reader->queue, event, &reader->failure) != DIPOLAR_OK;
        if (reader->has_ended)
            dp_queue_close(&reader->queue);
    }
    return true;
}

static int gather_notes(dipolar_reader *reader) {
    int count = 0;
    for (; count < reader->source.note_count; count++)
        reader->notes[count] = reader->source.notes[count];
    reader->source.note_count = 0;
    for (int i = 0; i < reader->preparer.note_count; i++)
        reader->notes[count++] = reader->preparer.notes[i];
    return count;
}

dipolar_status dipolar_reader_next(dipolar_reader *reader, const dipolar_record **record,
                                   dipolar_error *error) {
    REQUIRE(record, error);
    *record = NULL;
    REQUIRE(reader, error);
    if (!fetch_event(reader))
        return reader->failure.status == DIPOLAR_OK
                   ? DIPOLAR_OK
                   : FAIL(error, reader->failure.status, "%s", reader->failure.message);
    file_event *event = &reader->event;
    const bool has_flavours = reader->format->has_flavours;
    if (has_flavours && reader->settings.prepare)
        dp_prepare_event(&reader->preparer, event);
    reader->record = (dipolar_record){.line = event->line,
                                      .legs = event->legs,
                                      .incoming = event->incoming,
                                      .momenta = (const double *)event->momenta,
                                      .flavours = has_flavours ? event->flavours : NULL,
                                      .masses = has_flavours ? event->masses : NULL,
                                      .weight = event->facts.weight,
                                      .group = event->facts.group,
                                      .role = event->facts.role,
                                      .reshuffled = event->facts.reshuffled,
                                      .obstacle = event->facts.obstacle,
                                      .reason = event->facts.reason,
                                      .remedy = event->facts.remedy,
                                      .notes = reader->notes,
                                      .note_count = gather_notes(reader),
                                      .resonance_count = event->facts.resonance_count,
                                      .resonances = event->facts.resonances,
                                      .file = reader->info.name};
    *record = &reader->record;
    return DIPOLAR_OK;
}
