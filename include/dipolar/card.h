/* A run card holds the settings of a run, in YAML. The manual lists its keys. */
#ifndef DIPOLAR_CARD_H
#define DIPOLAR_CARD_H

#include "status.h"

/** A card past one of these limits is an error. It also nests at most 8 deep, with 256 keys to a map. */
enum { DIPOLAR_MAX_CARD_BYTES = 1 << 20, DIPOLAR_MAX_CARD_VALUES = 10000 };

/** Reading or changing a card checks only its syntax. dipolar_job_create checks the keys and their values. */
typedef struct dipolar_card dipolar_card;

/** Reads the file `path`, or standard input for "-", and stores a new card in `*card`. The text is YAML or
 * JSON in UTF-8 or UTF-16, gzipped or not. The caller frees the card with dipolar_card_destroy. */
DIPOLAR_API dipolar_status dipolar_card_read(const char *path, dipolar_card **card, dipolar_error *error);

/** Parses `text`, which is YAML or JSON and may be empty, and stores a new card in `*card`. The caller frees
 * the card with dipolar_card_destroy. */
DIPOLAR_API dipolar_status dipolar_card_parse(const char *text, dipolar_card **card, dipolar_error *error);

/** Frees a card, and does nothing for NULL. Jobs that were made from it do not need it. */
DIPOLAR_API void dipolar_card_destroy(dipolar_card *card);

/** Changes one key of a card by an `assignment` such as "seed=7", "masses.t=172.5" or "parts=[born, real]".
 * An empty value removes the key. */
DIPOLAR_API dipolar_status dipolar_card_set(dipolar_card *card, const char *assignment, dipolar_error *error);

/** Checks the card's keys, and writes the BLHA2 order for the loops of its process to the file `path`. No
 * library is loaded. */
DIPOLAR_API dipolar_status dipolar_card_write_order(const dipolar_card *card, const char *path,
                                                    dipolar_error *error);

#endif
