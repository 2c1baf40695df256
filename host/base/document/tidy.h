/* Takes out of a document what YAML would choke on, though its meaning is plain. Lines keep their numbers. */
#ifndef DIPOLAR_HOST_BASE_DOCUMENT_TIDY_H
#define DIPOLAR_HOST_BASE_DOCUMENT_TIDY_H

#include "host/base/text.h"

/* Decodes the text (see decode.h), and then sees to indentation by tabs, comments in a code page, the
 * fence around a block of Markdown, and JSON's escaped surrogates. */
void dp_tidy_yaml(text_buffer *content);

#endif
