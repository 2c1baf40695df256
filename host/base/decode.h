/* Text as editors and spreadsheets save it, turned into the one form that the parsers see: UTF-8, with lines
 * that end in LF.
 *
 * UTF-16 and UTF-32 are converted. Other bytes pass as they are, so a code page does no harm where only ASCII
 * matters. Byte-order marks go, anywhere, since files get concatenated. A no-break space and DOS's Ctrl-Z
 * become spaces. A NUL, which would hide the rest of its line, becomes DEL, which no parser accepts. */
#ifndef DIPOLAR_HOST_BASE_DECODE_H
#define DIPOLAR_HOST_BASE_DECODE_H

#include "host/base/text.h"

enum { DECODED_NUL = 0x7f };

typedef struct decoder {
    size_t width; /* Of a code unit: 1, 2 or 4 bytes. */
    bool big_endian;
    bool after_cr;
} decoder;

/* From a byte-order mark, or else from the NULs of two ASCII characters. */
decoder dp_decoder_for(const char *head, size_t length);

/* The most bytes that `length` bytes decode to. */
static inline size_t dp_decoded_size(size_t length) { return length + length / 2 + 4; }

/* Decodes the next `*length` bytes into `text`, and returns how many it wrote. Unless they are the last, an
 * unfinished character is left for the next call, and `*length` says how many were used. */
size_t dp_decode(decoder *state, const char *bytes, size_t *length, bool are_last, char *text);

/* Replaces the whole of a file by its text. */
void dp_decode_whole(text_buffer *content);

#endif
