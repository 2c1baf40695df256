/* Text that is built up in memory. Start from {0}, and check `failed` once, at the end. */
#ifndef DIPOLAR_HOST_BASE_TEXT_H
#define DIPOLAR_HOST_BASE_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct text_buffer {
    char *bytes; /* Followed by a NUL, once anything has been appended. */
    size_t length;
    size_t capacity;
    bool failed; /* Memory ran out. */
} text_buffer;

void dp_text_free(text_buffer *text);
void dp_append(text_buffer *text, const void *bytes, size_t count);

/* As printf, in the C locale. */
void dp_print(text_buffer *text, const char *format, ...) __attribute__((format(printf, 2, 3)));

enum { REPLACEMENT_CHARACTER = 0xfffd };

/* Takes one character of UTF-8. A byte that begins none gives REPLACEMENT_CHARACTER. */
uint32_t dp_next_character(const char **cursor);

/* Puts a '?' for each byte that is not UTF-8, and for each control character. A message quotes users' text,
 * which may be cut within a character, and must not break the line or steer a terminal. */
void dp_make_printable(char *text);

#endif
