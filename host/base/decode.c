#include "host/base/decode.h"

#include <stdlib.h>
#include <string.h>

enum { BYTE_ORDER_MARK = 0xfeff, HIGH_SURROGATES = 0xd800, LOW_SURROGATES = 0xdc00, CTRL_Z = 0x1a };

static uint32_t unit_at(const decoder *state, const char *bytes) {
    uint32_t unit = 0;
    for (size_t i = 0; i < state->width; i++)
        unit = unit << 8 | (unsigned char)bytes[state->big_endian ? i : state->width - 1 - i];
    return unit;
}

static bool is_ascii_text(uint32_t unit) { return unit >= '\t' && unit <= '~'; }

decoder dp_decoder_for(const char *head, size_t length) {
    static const decoder WIDE[] = {{4, false, false}, {4, true, false}, {2, false, false}, {2, true, false}};
    for (const decoder *wide = WIDE; wide < WIDE + sizeof WIDE / sizeof *WIDE; wide++) {
        if (length >= wide->width && unit_at(wide, head) == BYTE_ORDER_MARK)
            return *wide;
        if (length >= 2 * wide->width && is_ascii_text(unit_at(wide, head)) &&
            is_ascii_text(unit_at(wide, head + wide->width)))
            return *wide;
    }
    return (decoder){.width = 1};
}

static char *put_utf8(char *text, uint32_t character) {
    static const unsigned char LEADS[] = {0, 0xc0, 0xe0, 0xf0};
    const int following = (character >= 0x80) + (character >= 0x800) + (character >= 0x10000);
    *text++ = (char)(LEADS[following] | character >> 6 * following);
    for (int i = following - 1; i >= 0; i--)
        *text++ = (char)(0x80 | (character >> 6 * i & 0x3f));
    return text;
}

static bool is_surrogate(uint32_t unit, uint32_t half) { return unit >= half && unit < half + 0x400; }

static size_t convert_wide(const decoder *state, const char *bytes, size_t *length, bool are_last,
                           char *text) {
    const size_t width = state->width;
    char *out = text;
    size_t used = 0;
    for (; used + width <= *length; used += width) {
        uint32_t character = unit_at(state, bytes + used);
        if (character < 0x80) {
            *out++ = (char)character;
            continue;
        }
        if (width == 2 && is_surrogate(character, HIGH_SURROGATES)) {
            if (used + 2 * width > *length)
                break;
            const uint32_t low = unit_at(state, bytes + used + width);
            if (is_surrogate(low, LOW_SURROGATES)) {
                character = 0x10000 + ((character - HIGH_SURROGATES) << 10) + (low - LOW_SURROGATES);
                used += width;
            }
        }
        const bool is_valid = character <= 0x10ffff && !is_surrogate(character, HIGH_SURROGATES) &&
                              !is_surrogate(character, LOW_SURROGATES);
        out = put_utf8(out, is_valid ? character : REPLACEMENT_CHARACTER);
    }
    if (!are_last)
        *length = used;
    else if (used < *length)
        out = put_utf8(out, REPLACEMENT_CHARACTER);
    return (size_t)(out - text);
}

/* Besides CR, the bytes that begin something to replace. */
static const char RARE[] = {'\0', CTRL_Z, '\xc2', '\xef'};

static bool starts_with(const char *bytes, const char *end, const char *prefix) {
    return (size_t)(end - bytes) >= strlen(prefix) && memcmp(bytes, prefix, strlen(prefix)) == 0;
}

/* Handles the character at `*cursor`, whatever it is. */
static char *replace_one(decoder *state, const char **cursor, const char *end, char *out) {
    const char *at = (*cursor)++;
    if (*at == '\r') {
        *out++ = '\n';
        state->after_cr = *cursor == end;
        *cursor += *cursor < end && **cursor == '\n';
    } else if (starts_with(at, end, "\xef\xbb\xbf")) {
        *cursor += 2;
    } else if (starts_with(at, end, "\xc2\xa0")) {
        *out++ = ' ';
        *cursor += 1;
    } else {
        *out++ = (char)(*at == '\0' ? DECODED_NUL : *at == CTRL_Z ? ' ' : *at);
    }
    return out;
}

/* `text` may be `bytes`. Nearly every block has nothing rare, and goes at the speed of memchr. */
static size_t normalise(decoder *state, const char *bytes, size_t length, char *text) {
    const char *end = bytes + length;
    bool has_rare = false;
    for (size_t i = 0; i < sizeof RARE; i++)
        has_rare |= memchr(bytes, RARE[i], length) != NULL;
    if (length > 0 && state->after_cr) {
        bytes += *bytes == '\n';
        state->after_cr = false;
    }
    char *out = text;
    while (bytes < end) {
        const char *stop = has_rare ? bytes : memchr(bytes, '\r', (size_t)(end - bytes));
        while (has_rare && stop < end && (signed char)*stop >= ' ')
            stop++;
        const size_t plain = (size_t)((stop ? stop : end) - bytes);
        memmove(out, bytes, plain);
        out += plain;
        bytes += plain;
        if (bytes < end)
            out = replace_one(state, &bytes, end, out);
    }
    return (size_t)(out - text);
}

size_t dp_decode(decoder *state, const char *bytes, size_t *length, bool are_last, char *text) {
    if (state->width > 1)
        return normalise(state, text, convert_wide(state, bytes, length, are_last, text), text);
    if (!are_last && *length >= 2 && bytes[*length - 2] == '\xef')
        *length -= 2;
    else if (!are_last && *length >= 1 && (bytes[*length - 1] == '\xef' || bytes[*length - 1] == '\xc2'))
        *length -= 1;
    return normalise(state, bytes, *length, text);
}

void dp_decode_whole(text_buffer *content) {
    if (content->failed || content->length == 0)
        return;
    text_buffer text = {.capacity = dp_decoded_size(content->length) + 1};
    text.bytes = malloc(text.capacity);
    if (!text.bytes) {
        content->failed = true;
        return;
    }
    decoder state = dp_decoder_for(content->bytes, content->length);
    text.length = dp_decode(&state, content->bytes, &content->length, true, text.bytes);
    text.bytes[text.length] = '\0';
    dp_text_free(content);
    *content = text;
}
