/* Numbers as people type them and spreadsheets save them: with a decimal comma, or a typographic minus. */
#ifndef DIPOLAR_HOST_BASE_TEXT_NUMERALS_H
#define DIPOLAR_HOST_BASE_TEXT_NUMERALS_H

#include "host/base/text/tokens.h"

/* As dp_parse_real, with a comma taken for the point and U+2212 for a minus. */
bool dp_parse_typed_real(token word, double *value);

/* Whether it is like 13,000, with a `mark` that may as well separate thousands. */
bool dp_may_group(token word, char mark);

#endif
