/* Run cards: the settings of a run, in YAML. docs/runs.md lists the keys. */
#ifndef DIPOLAR_CARD_H
#define DIPOLAR_CARD_H

#include "status.h"

/** A card past one of these limits is an error. It also nests at most 8 deep, with 256 keys to a map. */
enum { DIPOLAR_MAX_CARD_BYTES = 1 << 20, DIPOLAR_MAX_CARD_VALUES = 10000 };

/** These calls check the syntax. dipolar_job_create checks the keys and their values. */
typedef struct dipolar_card dipolar_card;

/** Reads UTF-8 or UTF-16, gzipped or not. The path "-" is standard input. */
DIPOLAR_API dipolar_status dipolar_card_read(const char *path, dipolar_card **card, dipolar_error *error);

/** Likewise from a string of YAML or JSON, which may be empty. */
DIPOLAR_API dipolar_status dipolar_card_parse(const char *text, dipolar_card **card, dipolar_error *error);
DIPOLAR_API void dipolar_card_destroy(dipolar_card *card);

/** Applies "key=value": "seed=7", "masses.t=172.5", "parts=[born, real]". An empty value removes the key. */
DIPOLAR_API dipolar_status dipolar_card_set(dipolar_card *card, const char *assignment, dipolar_error *error);

/** Writes the BLHA2 order for the loops of the card's process. No library is loaded. */
DIPOLAR_API dipolar_status dipolar_card_write_order(const dipolar_card *card, const char *path,
                                                    dipolar_error *error);

#endif
