/* Reading the nodes of a document. Each function checks a node and settles its type, so that a tree that has
 * been read gives the same JSON however its values were spelt. */
#ifndef DIPOLAR_HOST_BASE_DOCUMENT_VALUES_H
#define DIPOLAR_HOST_BASE_DOCUMENT_VALUES_H

#include "host/base/document/document.h"

/* "card.yaml:7: histograms.pt.bins: " and the cause. */
void dp_describe_node(const node *at, dipolar_error *error, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
#define FAIL_NODE(at, error, ...) (dp_describe_node(at, error, __VA_ARGS__), DIPOLAR_ERROR_INPUT)

/* Puts the node's place before the message of a call that has failed. Yields its status. */
dipolar_status dp_blame(const node *at, dipolar_status status, dipolar_error *error);

/* A finite number, or a fraction such as 2/3. A decimal comma will do, unless it may separate thousands. */
bool dp_scan_number(const char *text, size_t length, double *value);

/* Fails if the node is a number with a comma whose meaning is in doubt. The readers of numbers call it. */
dipolar_status dp_check_comma(const node *at, dipolar_error *error);

dipolar_status dp_read_text(node *at, const char **text, dipolar_error *error);
dipolar_status dp_read_number(node *at, double *value, dipolar_error *error);
dipolar_status dp_read_positive(node *at, double *value, dipolar_error *error);
dipolar_status dp_read_flag(node *at, int *value, dipolar_error *error);

/* A whole number, which may be written as 1e6. */
dipolar_status dp_read_count(node *at, uint64_t least, uint64_t most, uint64_t *value, dipolar_error *error);
dipolar_status dp_read_int(node *at, int least, int most, int *value, dipolar_error *error);

/* A list of exactly `count` numbers. */
dipolar_status dp_read_numbers(node *at, int count, double *values, dipolar_error *error);

/* Here and below, lists of words end with NULL. */
dipolar_status dp_read_choice(node *at, const char *const *choices, int *index, dipolar_error *error);

/* A list. A scalar becomes the list of what is between its commas. */
dipolar_status dp_read_list(document *owner, node *at, dipolar_error *error);

/* A map with no other than these keys; with any keys, if they are NULL. */
dipolar_status dp_read_map(const node *at, const char *const *keys, dipolar_error *error);

/* The member of a map that must be there. */
dipolar_status dp_require(const node *map, const char *key, node **member, dipolar_error *error);

#endif
