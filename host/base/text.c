#include "host/base/text.h"

#include <locale.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void dp_text_free(text_buffer *text) {
    free(text->bytes);
    *text = (text_buffer){0};
}

static bool make_room(text_buffer *text, size_t count) {
    if (!text->failed && text->length + count >= text->capacity) {
        const size_t capacity = 2 * (text->length + count) + 64;
        char *grown = realloc(text->bytes, capacity);
        text->failed = !grown;
        if (grown) {
            text->bytes = grown;
            text->capacity = capacity;
        }
    }
    return !text->failed;
}

void dp_append(text_buffer *text, const void *bytes, size_t count) {
    if (!make_room(text, count))
        return;
    if (count > 0)
        memcpy(text->bytes + text->length, bytes, count);
    text->length += count;
    text->bytes[text->length] = '\0';
}

void dp_print(text_buffer *text, const char *format, ...) {
    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (!plain) {
        text->failed = true;
        return;
    }
    const locale_t callers = uselocale(plain);
    for (size_t needed = 0; make_room(text, needed);) {
        const size_t room = text->capacity - text->length;
        va_list arguments;
        va_start(arguments, format);
        const int count = vsnprintf(text->bytes + text->length, room, format, arguments);
        va_end(arguments);
        text->failed = count < 0;
        needed = (size_t)count;
        if (!text->failed && needed < room) {
            text->length += needed;
            break;
        }
    }
    (void)uselocale(callers);
    freelocale(plain);
}

uint32_t dp_next_character(const char **cursor) {
    static const uint32_t LOWEST[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)(*cursor)++;
    if (bytes[0] < 0x80)
        return bytes[0];
    if (bytes[0] < 0xc0 || bytes[0] > 0xf4)
        return REPLACEMENT_CHARACTER;
    const int following = 1 + (bytes[0] >= 0xe0) + (bytes[0] >= 0xf0);
    uint32_t character = bytes[0] & (0x3fU >> following);
    for (int i = 1; i <= following; i++) {
        if ((bytes[i] & 0xc0) != 0x80)
            return REPLACEMENT_CHARACTER;
        character = character << 6 | (bytes[i] & 0x3fU);
    }
    if (character < LOWEST[following] || character > 0x10ffff || (character >= 0xd800 && character < 0xe000))
        return REPLACEMENT_CHARACTER;
    *cursor += following;
    return character;
}

void dp_make_printable(char *text) {
    for (const char *next = text; *next;) {
        char *first = text + (next - text);
        const uint32_t character = dp_next_character(&next);
        if (next == first + 1 && (character < ' ' || character > '~'))
            *first = '?';
    }
}
