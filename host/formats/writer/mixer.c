#include "host/formats/writer/mixer.h"

#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "host/base/file.h"
#include "host/formats/writer/blocks.h"

/* The disk is awaited now and then, or the wait at the end would grow with the file. */
enum { SORTED_BYTES = 8 << 20, UNSYNCED_BYTES = 16 << 20, TAKES_PER_STEP = 256 };

struct event_mixer {
    mixer_settings settings;
    file_path path;
    shuffle *order;
    int64_t offered; /* the groups of all shares */
    tally kept;
    revision changes;
    block_file file;
    block_position position;
    int64_t synced;
    text_buffer block;
    bool has_name;
};

dipolar_status dp_mixer_create(const mixer_settings *settings, event_mixer **mixer, dipolar_error *error) {
    event_mixer *made = *mixer = calloc(1, sizeof *made);
    if (!made)
        return FAIL_MEMORY(error);
    made->settings = *settings;
    made->path = dp_path("", settings->path, "");
    made->order = dp_shuffle_create(made->path.text, SORTED_BYTES);
    made->file = (block_file){.path = strdup(dp_path("", settings->path, ".mixing").text),
                              .descriptor = -1,
                              .gzip = settings->gzip};
    return made->order && made->file.path ? DIPOLAR_OK : FAIL_MEMORY(error);
}

void dp_mixer_destroy(event_mixer *mixer) {
    if (!mixer)
        return;
    if (mixer->file.path && !mixer->has_name)
        (void)unlink(mixer->file.path);
    dp_blocks_close(&mixer->file);
    dp_shuffle_destroy(mixer->order);
    dp_text_free(&mixer->changes.cross_section);
    dp_text_free(&mixer->block);
    free(mixer);
}

dipolar_status dp_mixer_add(event_mixer *mixer, const text_buffer *groups, dipolar_error *error) {
    const mixer_settings *settings = &mixer->settings;
    for (text_span rest = {groups->bytes, groups->length}; rest.length > 0;) {
        const text_span group = settings->format->take_group(&rest);
        if (mixer->offered++ % settings->shares != settings->share)
            continue;
        double weights[DIPOLAR_VARIATIONS] = {0};
        settings->format->add_weights(group, weights);
        dp_count_group(&mixer->kept, weights);
        TRY(dp_shuffle_add(mixer->order, group, error));
    }
    return DIPOLAR_OK;
}

/* Where weights are averaged, they are multiplied by the groups of all shares. The mean of each file then
 * estimates the cross section, and that of all files together equals it. */
static tally stated_totals(const event_mixer *mixer) {
    const mixer_settings *settings = &mixer->settings;
    tally all = mixer->kept;
    if (settings->format->averages_weights && all.groups > 0) {
        const double to_whole = (double)mixer->offered / (double)all.groups;
        all.largest_weight *= (double)mixer->offered;
        for (int v = 0; v < settings->run.variations; v++) {
            all.sums[v] *= to_whole;
            all.variances[v] *= to_whole * to_whole;
        }
    }
    for (int v = 0; settings->results && v < settings->run.variations; v++) {
        const double error = settings->results->totals[DIPOLAR_PART_SUM][v].error;
        all.variances[v] = error * error;
    }
    return all;
}

static dipolar_status begin_file(event_mixer *mixer, dipolar_error *error) {
    const mixer_settings *settings = &mixer->settings;
    const tally all = stated_totals(mixer);
    mixer->changes.weight_factor = (double)mixer->offered;
    if (settings->format->cross_section)
        settings->format->cross_section(&mixer->changes.cross_section, &settings->run, &all);
    if (mixer->changes.cross_section.failed)
        return FAIL_MEMORY(error);
    settings->format->header(&mixer->block, &settings->run, &all);
    (void)unlink(mixer->file.path); /* what a killed process has left */
    TRY(dp_blocks_create(&mixer->file, &mixer->block, false, &mixer->position, error));
    mixer->block.length = 0;
    return DIPOLAR_OK;
}

static dipolar_status write_block(event_mixer *mixer, bool is_last, dipolar_error *error) {
    TRY(dp_blocks_append(&mixer->file, &mixer->block, &mixer->position, error));
    mixer->block.length = 0;
    if (!is_last && mixer->position.end - mixer->synced < UNSYNCED_BYTES)
        return DIPOLAR_OK;
    mixer->synced = mixer->position.end;
    return dp_blocks_sync(&mixer->file, error);
}

dipolar_status dp_mixer_step(event_mixer *mixer, bool *is_done, dipolar_error *error) {
    const output_format *format = mixer->settings.format;
    if (*is_done)
        return DIPOLAR_OK;
    if (mixer->file.descriptor < 0)
        TRY(begin_file(mixer, error));
    for (int n = 0; n < TAKES_PER_STEP; n++) {
        text_span group;
        TRY(dp_shuffle_take(mixer->order, &group, error));
        if (group.length == 0)
            continue;
        mixer->changes.number++;
        format->revise(&mixer->block, group, &mixer->changes);
        if (mixer->block.length >= BLOCK_BYTES)
            return write_block(mixer, false, error);
    }
    if (!dp_shuffle_is_done(mixer->order))
        return DIPOLAR_OK;
    dp_print(&mixer->block, "%s", format->ending);
    TRY(write_block(mixer, true, error));
    *is_done = true;
    return DIPOLAR_OK;
}

dipolar_status dp_mixer_name_file(event_mixer *mixer, dipolar_error *error) {
    TRY(dp_move_file(mixer->file.path, mixer->path.text, error));
    mixer->has_name = true;
    return DIPOLAR_OK;
}

dipolar_status dp_check_mixing_goes_on(dipolar_stop_function *should_stop, void *user, dipolar_error *error) {
    if (should_stop && should_stop(user))
        return FAIL(error, DIPOLAR_ERROR_STOPPED, "the event file was not finished, but no event is lost");
    return DIPOLAR_OK;
}
