/* The keys of a set's .info file and of a member's header. */
#ifndef DIPOLAR_HOST_INTEGRATOR_PDF_LHAPDF_METADATA_H
#define DIPOLAR_HOST_INTEGRATOR_PDF_LHAPDF_METADATA_H

#include "host/base/text/lines.h"

enum { MAX_METADATA_KEYS = 1024 };

typedef struct metadata_entry {
    char *key;
    char *value; /* the items of a list have blanks between them */
    const char *file;
    size_t line;
} metadata_entry;

typedef struct metadata {
    int count;
    metadata_entry entries[MAX_METADATA_KEYS];
} metadata;

/* Adds the keys up to a "---", or without `is_header` up to the end. `file` must outlive `keys`. */
dipolar_status dp_metadata_read(metadata *keys, line_source *source, const char *file, bool is_header,
                                dipolar_error *error);
void dp_metadata_clear(metadata *keys);

/* The last entry with this key, so a member overrides its set; or NULL. */
const metadata_entry *dp_metadata_find(const metadata *keys, const char *key);

/* These leave `value` alone if the key is absent. */
dipolar_status dp_metadata_integer(const metadata *keys, const char *key, int min, int max, int *value,
                                   dipolar_error *error);
dipolar_status dp_metadata_real(const metadata *keys, const char *key, double min, double max, double *value,
                                dipolar_error *error);

/* Up to `capacity` numbers from min to max. The count is 0 if the key is absent. */
dipolar_status dp_metadata_list(const metadata *keys, const char *key, double min, double max, double *values,
                                int capacity, int *count, dipolar_error *error);

#define FAIL_AT_KEY(entry, error, format, ...)                                                         \
    FAIL(error, DIPOLAR_ERROR_INPUT, "%s:%zu: %s " format, dp_path_tail((entry)->file), (entry)->line, \
         (entry)->key, __VA_ARGS__)

#endif
