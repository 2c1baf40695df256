#include "host/base/document/tidy.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/decode.h"

static const char BLANKS[] = " \t";

static char *next_line(char *line) {
    line += strcspn(line, "\n");
    return line + (*line == '\n');
}

static bool is_empty(const char *line) { return strchr("#\n", line[strspn(line, BLANKS)]) != NULL; }

/* The width of a tab does not matter if each line's indentation extends that of the line before, or is a
 * part of it. */
static bool is_indented_consistently(char *text) {
    const char *previous = "";
    for (char *line = text; *line; line = next_line(line)) {
        if (is_empty(line))
            continue;
        const size_t ours = strspn(line, BLANKS), theirs = strspn(previous, BLANKS);
        if (memcmp(line, previous, ours < theirs ? ours : theirs) != 0)
            return false;
        previous = line;
    }
    return true;
}

/* Also those after the dash of a list's item. */
static void replace_leading_tabs(char *line) {
    char *end = line + strspn(line, BLANKS);
    if (*end == '-')
        end += 1 + strspn(end + 1, BLANKS);
    for (; line < end; line++)
        if (*line == '\t')
            *line = ' ';
}

static bool is_utf8(const char *text, const char *end) {
    while (text < end) {
        const char *first = text;
        if (dp_next_character(&text) == REPLACEMENT_CHARACTER && text == first + 1)
            return false;
    }
    return true;
}

/* Nobody needs to know which code page a comment is in. A '#' after a quote may be text, and is left. */
static void blank_foreign_comment(char *line) {
    char *hash = line + strcspn(line, "#\"'\n");
    char *end = hash + strcspn(hash, "\n");
    if (*hash == '#' && (hash == line || strchr(BLANKS, hash[-1])) && !is_utf8(hash, end))
        memset(hash, ' ', (size_t)(end - hash));
}

enum { ESCAPE_BYTES = sizeof "\\ud800" - 1 };

/* Of the 1024 surrogates from `first` on, the one that is escaped here; or -1. */
static long surrogate_at(const char *text, long first) {
    char digits[5] = "";
    if (strncmp(text, "\\u", 2) == 0)
        (void)snprintf(digits, sizeof digits, "%.4s", text + 2);
    const long index = strtol(digits, NULL, 16) - first;
    return index >= 0 && index < 1024 ? index : -1;
}

/* JSON escapes a character of the higher planes in two halves, and YAML in one piece, which is shorter. */
static void join_surrogates(text_buffer *content) {
    char *out = content->bytes;
    for (const char *in = out; *in;) {
        const long high = surrogate_at(in, 0xd800);
        const long low = high < 0 ? -1 : surrogate_at(in + ESCAPE_BYTES, 0xdc00);
        if (low >= 0) {
            out += snprintf(out, 2 * (size_t)ESCAPE_BYTES, "\\U%08lx", 0x10000 + 1024 * high + low);
            in += 2 * ESCAPE_BYTES;
            continue;
        }
        if (in[0] == '\\' && in[1] == '\\')
            *out++ = *in++;
        *out++ = *in++;
    }
    *out = '\0';
    content->length = (size_t)(out - content->bytes);
}

void dp_tidy_yaml(text_buffer *content) {
    dp_decode_whole(content);
    if (content->failed || content->length == 0)
        return;
    if (strchr(content->bytes, '\\'))
        join_surrogates(content);
    const bool is_consistent = is_indented_consistently(content->bytes);
    for (char *line = content->bytes; *line; line = next_line(line)) {
        if (strncmp(line, "```", 3) == 0)
            *line = '#';
        if (is_consistent || is_empty(line))
            replace_leading_tabs(line);
        blank_foreign_comment(line);
    }
}
