#include "host/formats/writer/spool.h"

#include <stdlib.h>
#include <string.h>

#include "host/formats/writer/state.h"

struct spool_reader {
    const dipolar_writer *writer;
    block_reader blocks;
    text_buffer text; /* read, but not yet handed out */
    bool has_all;
};

mixer_settings dp_mixer_settings_for(const dipolar_writer *writer, const char *path) {
    return (mixer_settings){.path = path,
                            .format = writer->format,
                            .run = writer->now.kind.run,
                            .gzip = writer->file.gzip,
                            .shares = 1};
}

dipolar_status dp_spool_open(const dipolar_writer *writer, spool_reader **reader, dipolar_error *error) {
    spool_reader *made = *reader = calloc(1, sizeof *made);
    if (!made)
        return FAIL_MEMORY(error);
    made->writer = writer;
    return dp_blocks_begin_reading(&made->blocks, &writer->file, writer->now.position, error);
}

void dp_spool_close(spool_reader *reader) {
    if (!reader)
        return;
    dp_blocks_end_reading(&reader->blocks);
    dp_text_free(&reader->text);
    free(reader);
}

static dipolar_status read_more(spool_reader *reader, dipolar_error *error) {
    const text_buffer *held = &reader->writer->held;
    TRY(dp_blocks_read(&reader->blocks, &reader->text, &reader->has_all, error));
    if (reader->has_all)
        dp_append(&reader->text, held->bytes, held->length);
    return reader->text.failed ? FAIL_MEMORY(error) : DIPOLAR_OK;
}

/* The last group may go on in what has not been read. */
static size_t length_of_whole_groups(const spool_reader *reader) {
    if (reader->has_all)
        return reader->text.length;
    text_span rest = {reader->text.bytes, reader->text.length}, last = {0};
    while (rest.length > 0 && rest.bytes[rest.length - 1] != '\n')
        rest.length--;
    const size_t lines = rest.length;
    while (rest.length > 0)
        last = reader->writer->format->take_group(&rest);
    return lines - last.length;
}

dipolar_status dp_spool_read(spool_reader *reader, text_buffer *groups, dipolar_error *error) {
    text_buffer *text = &reader->text;
    size_t whole = 0;
    groups->length = 0;
    while (whole == 0 && !reader->has_all) {
        TRY(read_more(reader, error));
        whole = length_of_whole_groups(reader);
    }
    if (whole == 0)
        return DIPOLAR_OK;
    dp_append(groups, text->bytes, whole);
    text->length -= whole;
    memmove(text->bytes, text->bytes + whole, text->length);
    return groups->failed ? FAIL_MEMORY(error) : DIPOLAR_OK;
}
