#include "host/integrator/pdf/lhapdf/metadata.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

#include "dipolar/pdf.h"
#include "host/base/text/tokens.h"

enum { MAX_DEPTH = 8 };

/* Authors' names come in any encoding, and libyaml takes UTF-8 alone. No key that we read needs more than
 * ASCII. */
static void append_as_ascii(char *text, size_t *length, const char *line) {
    for (const unsigned char *c = (const unsigned char *)line; *c; c++)
        text[(*length)++] = (char)(*c == '\t' ? ' ' : *c < ' ' || *c > '~' ? '?' : *c);
    text[(*length)++] = '\n';
}

static dipolar_status collect_text(line_source *source, bool is_header, char *text, size_t *length,
                                   dipolar_error *error) {
    for (;;) {
        const char *line = NULL;
        TRY(dp_lines_next(source, &line, error));
        if (!line)
            return is_header ? FAIL_AT(source, error, "the file ends before the '---' after its header")
                             : DIPOLAR_OK;
        if (is_header && strncmp(dp_skip_blanks(line), "---", 3) == 0)
            return DIPOLAR_OK;
        if (*length + strlen(line) + 1 > DIPOLAR_MAX_PDF_HEADER_BYTES)
            return FAIL_AT(source, error, "the keys take more than the limit of %d bytes",
                           DIPOLAR_MAX_PDF_HEADER_BYTES);
        append_as_ascii(text, length, line);
    }
}

typedef struct key_parser {
    metadata *keys;
    const char *file;
    int depth;
    metadata_entry *open; /* whose value is being read */
    size_t length, room;  /* of that value */
} key_parser;

#define FAIL_AT_EVENT(parser, event, error, format, ...)                              \
    FAIL(error, DIPOLAR_ERROR_INPUT, "%s:%zu: " format, dp_path_tail((parser)->file), \
         (event)->start_mark.line + 1, __VA_ARGS__)

static dipolar_status open_entry(key_parser *parser, const yaml_event_t *event, dipolar_error *error) {
    if (parser->keys->count == MAX_METADATA_KEYS)
        return FAIL_AT_EVENT(parser, event, error, "there are more than the limit of %d keys",
                             MAX_METADATA_KEYS);
    parser->open = &parser->keys->entries[parser->keys->count++];
    *parser->open = (metadata_entry){strdup((const char *)event->data.scalar.value), strdup(""), parser->file,
                                     event->start_mark.line + 1};
    parser->length = parser->room = 0;
    return parser->open->key && parser->open->value ? DIPOLAR_OK : FAIL_MEMORY(error);
}

static dipolar_status append_item(key_parser *parser, const char *item, dipolar_error *error) {
    const size_t needed = parser->length + strlen(item) + 2;
    if (needed > parser->room) {
        char *grown = realloc(parser->open->value, 2 * needed);
        if (!grown)
            return FAIL_MEMORY(error);
        parser->open->value = grown;
        parser->room = 2 * needed;
    }
    parser->length +=
        (size_t)sprintf(parser->open->value + parser->length, "%s%s", parser->length ? " " : "", item);
    return DIPOLAR_OK;
}

static dipolar_status take_event(key_parser *parser, const yaml_event_t *event, dipolar_error *error) {
    const yaml_event_type_t type = event->type;
    const bool begins = type == YAML_MAPPING_START_EVENT || type == YAML_SEQUENCE_START_EVENT;
    const bool ends = type == YAML_MAPPING_END_EVENT || type == YAML_SEQUENCE_END_EVENT;
    const bool is_scalar = type == YAML_SCALAR_EVENT;
    if (!begins && !ends && !is_scalar && type != YAML_ALIAS_EVENT)
        return DIPOLAR_OK;
    if (is_scalar && parser->depth == 1 && !parser->open)
        return open_entry(parser, event, error);
    if (!parser->open && !ends && !(type == YAML_MAPPING_START_EVENT && parser->depth == 0))
        return FAIL_AT_EVENT(parser, event, error, "expected %s", "lines of the form 'Key: value'");
    parser->depth += begins - ends;
    if (parser->depth > MAX_DEPTH)
        return FAIL_AT_EVENT(parser, event, error, "a value is nested deeper than the limit of %d",
                             MAX_DEPTH);
    if (is_scalar)
        TRY(append_item(parser, (const char *)event->data.scalar.value, error));
    if (parser->depth <= 1)
        parser->open = NULL;
    return DIPOLAR_OK;
}

static dipolar_status parse_keys(key_parser *parser, yaml_parser_t *yaml, dipolar_error *error) {
    for (bool ended = false; !ended;) {
        yaml_event_t event;
        if (!yaml_parser_parse(yaml, &event))
            return yaml->error == YAML_MEMORY_ERROR
                       ? FAIL_MEMORY(error)
                       : FAIL(error, DIPOLAR_ERROR_INPUT, "%s:%zu: not valid YAML: %s",
                              dp_path_tail(parser->file), yaml->problem_mark.line + 1, yaml->problem);
        const dipolar_status status = take_event(parser, &event, error);
        ended = event.type == YAML_DOCUMENT_END_EVENT || event.type == YAML_STREAM_END_EVENT;
        yaml_event_delete(&event);
        TRY(status);
    }
    return DIPOLAR_OK;
}

dipolar_status dp_metadata_read(metadata *keys, line_source *source, const char *file, bool is_header,
                                dipolar_error *error) {
    yaml_parser_t yaml;
    char *text = malloc(DIPOLAR_MAX_PDF_HEADER_BYTES);
    if (!text || !yaml_parser_initialize(&yaml)) {
        free(text);
        return FAIL_MEMORY(error);
    }
    size_t length = 0;
    dipolar_status status = collect_text(source, is_header, text, &length, error);
    if (status == DIPOLAR_OK) {
        key_parser parser = {.keys = keys, .file = file};
        yaml_parser_set_input_string(&yaml, (const unsigned char *)text, length);
        status = parse_keys(&parser, &yaml, error);
    }
    yaml_parser_delete(&yaml);
    free(text);
    return status;
}

void dp_metadata_clear(metadata *keys) {
    for (; keys->count > 0; keys->count--) {
        free(keys->entries[keys->count - 1].key);
        free(keys->entries[keys->count - 1].value);
    }
}

const metadata_entry *dp_metadata_find(const metadata *keys, const char *key) {
    for (int n = keys->count - 1; n >= 0; n--)
        if (strcmp(keys->entries[n].key, key) == 0)
            return &keys->entries[n];
    return NULL;
}

dipolar_status dp_metadata_integer(const metadata *keys, const char *key, int min, int max, int *value,
                                   dipolar_error *error) {
    const metadata_entry *entry = dp_metadata_find(keys, key);
    if (entry && !(dp_parse_integer((token){entry->value, strlen(entry->value)}, value) && *value >= min &&
                   *value <= max))
        return FAIL_AT_KEY(entry, error, "is '%.40s'; it must be a whole number from %d to %d", entry->value,
                           min, max);
    return DIPOLAR_OK;
}

dipolar_status dp_metadata_real(const metadata *keys, const char *key, double min, double max, double *value,
                                dipolar_error *error) {
    int count = 0;
    return dp_metadata_list(keys, key, min, max, value, 1, &count, error);
}

dipolar_status dp_metadata_list(const metadata *keys, const char *key, double min, double max, double *values,
                                int capacity, int *count, dipolar_error *error) {
    const metadata_entry *entry = dp_metadata_find(keys, key);
    *count = 0;
    if (!entry)
        return DIPOLAR_OK;
    for (const char *next = dp_skip_blanks(entry->value); *next; ++*count) {
        const token word = {next, strcspn(next, " ")};
        if (*count == capacity)
            return FAIL_AT_KEY(entry, error, "has more numbers than the limit of %d", capacity);
        if (!(dp_parse_real(word, &values[*count]) && values[*count] >= min && values[*count] <= max))
            return FAIL_AT_KEY(entry, error, "has '%.*s', which is no number from %g to %g", QUOTED(word),
                               min, max);
        next = dp_skip_blanks(next + word.length);
    }
    return *count > 0 ? DIPOLAR_OK : FAIL_AT_KEY(entry, error, "has no %s", "value");
}
