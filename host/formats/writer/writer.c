/* Groups gather as text, which goes to the spool whenever there is enough. Where a block ends therefore
 * depends on the groups alone; a saved state carries the text that is still held. */
/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for realpath. */
#define _XOPEN_SOURCE 700
#include "dipolar/writer.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <zlib.h>

#include "host/base/file.h"
#include "host/formats/writer/spool.h"
#include "host/formats/writer/state.h"

enum { STATE_VERSION = 1 };

/* Where the spool goes when the finished file takes its place. */
static file_path unmixed_path(const char *place) { return dp_path("", place, ".unmixed"); }

static text_buffer *emptied(text_buffer *text) {
    text->length = 0;
    return text;
}

static dipolar_status report_fault(const dipolar_writer *writer, dipolar_error *error) {
    if (error && writer->fault.status != DIPOLAR_OK)
        *error = writer->fault;
    return writer->fault.status;
}

static dipolar_status describe_file(const dipolar_writer_settings *settings, file_kind *kind,
                                    dipolar_error *error) {
    const dipolar_run_results *run = settings->run;
    if ((unsigned)settings->format > DIPOLAR_FORMAT_LHE)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "there is no event format number %d",
                    (int)settings->format);
    if (!run || run->variations < 1 || run->variations > DIPOLAR_VARIATIONS)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "an event writer needs the results of its run");
    *kind = (file_kind){STATE_VERSION,
                        settings->format,
                        settings->gzip != 0,
                        {.beams = {run->beams[0], run->beams[1]},
                         .pdf_id = settings->pdf_id,
                         .variations = run->variations,
                         .beam_energies = {run->beam_energies[0], run->beam_energies[1]}}};
    memcpy(kind->run.mu_r_factor, run->mu_r_factor, (size_t)run->variations * sizeof(double));
    memcpy(kind->run.mu_f_factor, run->mu_f_factor, (size_t)run->variations * sizeof(double));
    return DIPOLAR_OK;
}

static dipolar_status restore(dipolar_writer *writer, const unsigned char *state, size_t bytes,
                              dipolar_error *error) {
    const char *path = dp_path_tail(writer->file.path);
    uint32_t crc = 0;
    const bool fits = bytes >= sizeof(progress) + sizeof crc && bytes <= DIPOLAR_MAX_WRITER_STATE_BYTES;
    progress saved = {0};
    if (fits) {
        memcpy(&saved, state, sizeof saved);
        memcpy(&crc, state + bytes - sizeof crc, sizeof crc);
    }
    if (!fits || crc != crc32_z(0, state, bytes - sizeof crc) || saved.so_far.groups < 0 ||
        saved.so_far.groups > INT64_MAX / 2)
        return FAIL(error, DIPOLAR_ERROR_INPUT, "%s: cannot resume: the writer's state is damaged", path);
    if (memcmp(state, (const unsigned char *)&writer->now, sizeof(file_kind)) != 0)
        return FAIL(error, DIPOLAR_ERROR_INPUT,
                    "%s: cannot resume: it was begun with another format, other beams or other weights",
                    path);
    writer->now = saved;
    dp_append(&writer->held, state + sizeof(progress), bytes - sizeof(progress) - sizeof crc);
    return writer->held.failed ? FAIL_MEMORY(error) : DIPOLAR_OK;
}

/* Whether the file had been finished since the state was saved, and its spool is now back in its place. */
static bool resume_from_unmixed(dipolar_writer *writer) {
    char *resolved = realpath(writer->file.path, NULL);
    const file_path place = dp_path("", resolved ? resolved : writer->file.path, "");
    free(resolved);
    block_file spool = {
        .path = strdup(unmixed_path(place.text).text), .descriptor = -1, .gzip = writer->file.gzip};
    const bool is_back =
        spool.path && dp_blocks_resume(&spool, &writer->scratch, writer->now.position, NULL) == DIPOLAR_OK &&
        dp_move_file(spool.path, place.text, NULL) == DIPOLAR_OK;
    if (is_back) {
        writer->file.descriptor = spool.descriptor;
        writer->file.header_bytes = spool.header_bytes;
        spool.descriptor = -1;
    }
    dp_blocks_close(&spool);
    return is_back;
}

static dipolar_status open_file(dipolar_writer *writer, const char *path,
                                const dipolar_writer_settings *settings, dipolar_error *error) {
    writer->file = (block_file){.path = strdup(path), .descriptor = -1, .gzip = settings->gzip != 0};
    if (!writer->file.path)
        return FAIL_MEMORY(error);
    TRY(describe_file(settings, &writer->now.kind, error));
    memcpy(writer->beam_masses, settings->run->beam_masses, sizeof writer->beam_masses);
    writer->format = settings->format == DIPOLAR_FORMAT_LHE ? &dp_lhe_output : &dp_hepmc3_output;
    writer->format->header(&writer->scratch, &writer->now.kind.run, &writer->now.so_far);
    if (!settings->state)
        return dp_blocks_create(&writer->file, &writer->scratch, settings->overwrite != 0,
                                &writer->now.position, error);
    TRY(restore(writer, settings->state, settings->state_bytes, error));
    if (resume_from_unmixed(writer))
        return DIPOLAR_OK;
    return dp_blocks_resume(&writer->file, &writer->scratch, writer->now.position, error);
}

static dipolar_status set_up(dipolar_writer *writer, const char *path,
                             const dipolar_writer_settings *settings, dipolar_error *error) {
    writer->should_stop = settings->should_stop;
    writer->stop_user = settings->stop_user;
    writer->has_states = settings->state != NULL;
    TRY(open_file(writer, path, settings, error));
    writer->place = realpath(path, NULL);
    return writer->place ? DIPOLAR_OK : dp_fail_on_file(error, DIPOLAR_ERROR_OUTPUT, path, "find");
}

dipolar_status dipolar_writer_open(const char *path, const dipolar_writer_settings *settings,
                                   dipolar_writer **writer, dipolar_error *error) {
    REQUIRE(writer, error);
    *writer = NULL;
    REQUIRE(path, error);
    REQUIRE(settings, error);
    dipolar_writer_settings given;
    TRY(dp_adopt_struct(&given, sizeof given, settings, "dipolar_writer_settings", error));
    dipolar_writer *made = calloc(1, sizeof *made);
    if (!made)
        return FAIL_MEMORY(error);
    const dipolar_status status = set_up(made, path, &given, error);
    if (status == DIPOLAR_OK)
        *writer = made;
    else
        dipolar_writer_close(made);
    return status;
}

void dipolar_writer_close(dipolar_writer *writer) {
    if (!writer)
        return;
    if (writer->finished && !writer->has_states)
        (void)unlink(unmixed_path(writer->place).text);
    dp_blocks_close(&writer->file);
    free(writer->place);
    dp_text_free(&writer->held);
    dp_text_free(&writer->scratch);
    free(writer);
}

static bool all_finite(const double *values, int count) {
    for (int n = 0; n < count; n++)
        if (!isfinite(values[n]))
            return false;
    return true;
}

static dipolar_status check_group(const dipolar_event_group *group, int variations, dipolar_error *error) {
    if (group->count < 1 || !group->events || group->variations != variations)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "a group needs at least one event, with the run's %d weights", variations);
    for (int n = 0; n < group->count; n++) {
        const dipolar_subevent *event = group->events[n];
        if (!event || event->legs < 3 || event->legs > DIPOLAR_MAX_LEGS || !event->flavours ||
            !event->masses || !event->momenta || !event->weights)
            return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "an event needs 3 to %d legs, and all its arrays",
                        DIPOLAR_MAX_LEGS);
        const double scales[] = {event->mu_r, event->mu_f, event->alpha_s};
        if (!all_finite(event->momenta, 4 * event->legs) || !all_finite(event->masses, event->legs) ||
            !all_finite(event->weights, variations) || !all_finite(scales, 3))
            return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "event %d of a group has a number that is not finite",
                        n);
    }
    return DIPOLAR_OK;
}

static tally with_group(tally sums, const dipolar_event_group *group) {
    double weights[DIPOLAR_VARIATIONS] = {0};
    for (int n = 0; n < group->count; n++)
        for (int v = 0; v < group->variations; v++)
            weights[v] += group->events[n]->weights[v];
    dp_count_group(&sums, weights);
    return sums;
}

dipolar_status dipolar_writer_write(dipolar_writer *writer, const dipolar_event_group *group,
                                    dipolar_error *error) {
    REQUIRE(writer, error);
    REQUIRE(group, error);
    TRY(report_fault(writer, error));
    if (writer->finished)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "%s: the file is finished",
                    dp_path_tail(writer->file.path));
    progress *now = &writer->now;
    TRY(check_group(group, now->kind.run.variations, error));
    const tally so_far = with_group(now->so_far, group);
    writer->format->group(emptied(&writer->scratch), &now->kind.run, writer->beam_masses, &so_far, group);
    if (writer->scratch.length > DIPOLAR_MAX_WRITER_STATE_BYTES - 2 * BLOCK_BYTES)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "a group of %d events is too large to write",
                    group->count);

    if (writer->held.length >= BLOCK_BYTES) {
        if (dp_blocks_append(&writer->file, &writer->held, &now->position, &writer->fault) != DIPOLAR_OK)
            return report_fault(writer, error);
        emptied(&writer->held);
    }
    dp_append(&writer->held, writer->scratch.bytes, writer->scratch.length);
    now->so_far = so_far;
    if (writer->scratch.failed || writer->held.failed)
        (void)FAIL_MEMORY(&writer->fault);
    return report_fault(writer, error);
}

dipolar_status dipolar_writer_save(dipolar_writer *writer, const void **state, size_t *bytes,
                                   dipolar_error *error) {
    REQUIRE(writer, error);
    REQUIRE(state, error);
    REQUIRE(bytes, error);
    if (writer->fault.status != DIPOLAR_OK || dp_blocks_sync(&writer->file, &writer->fault) != DIPOLAR_OK)
        return report_fault(writer, error);
    text_buffer *saved = emptied(&writer->scratch);
    dp_append(saved, &writer->now, sizeof writer->now);
    dp_append(saved, writer->held.bytes, writer->held.length);
    const uint32_t crc = (uint32_t)crc32_z(0, (const Bytef *)saved->bytes, saved->length);
    dp_append(saved, &crc, sizeof crc);
    if (saved->failed)
        return FAIL_MEMORY(error);
    writer->has_states = true;
    *state = saved->bytes;
    *bytes = saved->length;
    return DIPOLAR_OK;
}

static dipolar_status feed(const dipolar_writer *writer, event_mixer *mixer, dipolar_error *error) {
    spool_reader *spool = NULL;
    text_buffer groups = {0};
    dipolar_status status = dp_spool_open(writer, &spool, error);
    for (bool has_more = true; has_more && status == DIPOLAR_OK; has_more = groups.length > 0) {
        status = dp_check_mixing_goes_on(writer->should_stop, writer->stop_user, error);
        if (status == DIPOLAR_OK)
            status = dp_spool_read(spool, &groups, error);
        if (status == DIPOLAR_OK)
            status = dp_mixer_add(mixer, &groups, error);
    }
    dp_text_free(&groups);
    dp_spool_close(spool);
    return status;
}

/* Leaves the progress as it is, so that a state saved afterwards can be finished again. */
static dipolar_status complete_file(const dipolar_writer *writer, event_mixer *mixer, dipolar_error *error) {
    TRY(feed(writer, mixer, error));
    for (bool is_done = false; !is_done;) {
        TRY(dp_check_mixing_goes_on(writer->should_stop, writer->stop_user, error));
        TRY(dp_mixer_step(mixer, &is_done, error));
    }
    const file_path unmixed = unmixed_path(writer->place);
    TRY(dp_move_file(writer->place, unmixed.text, error));
    const dipolar_status status = dp_mixer_name_file(mixer, error);
    if (status != DIPOLAR_OK)
        (void)dp_move_file(unmixed.text, writer->place, NULL);
    return status;
}

dipolar_status dipolar_writer_finish(dipolar_writer *writer, const dipolar_run_results *run,
                                     dipolar_error *error) {
    REQUIRE(writer, error);
    if (writer->fault.status != DIPOLAR_OK || writer->finished)
        return report_fault(writer, error);
    mixer_settings settings = dp_mixer_settings_for(writer, writer->place);
    settings.results = run;
    event_mixer *mixer = NULL;
    dipolar_status status = dp_mixer_create(&settings, &mixer, error);
    if (status == DIPOLAR_OK)
        status = complete_file(writer, mixer, error);
    dp_mixer_destroy(mixer);
    writer->finished = status == DIPOLAR_OK;
    return status;
}
