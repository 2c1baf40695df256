/* Reorders any number of texts in bounded memory, so that each beginning of the new order is spread evenly
 * over the old one. The order depends only on how many texts there are. */
#ifndef DIPOLAR_HOST_FORMATS_WRITER_SHUFFLE_H
#define DIPOLAR_HOST_FORMATS_WRITER_SHUFFLE_H

#include "host/base/error.h"
#include "host/base/text.h"

typedef struct text_span {
    const char *bytes;
    size_t length;
} text_span;

typedef struct shuffle shuffle;

/* It sorts `memory` bytes at a time, and takes a few times that. The rest waits in files without names, in
 * the folder of `path`, which must outlive the shuffle. Returns NULL without memory. */
shuffle *dp_shuffle_create(const char *path, size_t memory);
void dp_shuffle_destroy(shuffle *self);

/* All texts are added before the first is taken. */
dipolar_status dp_shuffle_add(shuffle *self, text_span text, dipolar_error *error);

/* Each call is short, so it may give an empty text although more will follow. A text lasts until the next
 * call. */
dipolar_status dp_shuffle_take(shuffle *self, text_span *text, dipolar_error *error);
bool dp_shuffle_is_done(const shuffle *self);

#endif
