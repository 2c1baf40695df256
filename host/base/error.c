#include "host/base/error.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "host/base/text.h"

const char *dipolar_version(void) { return DIPOLAR_VERSION; }

void dp_describe(dipolar_error *error, dipolar_status status, const char *format, ...) {
    if (!error)
        return;
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(error->message, sizeof error->message, format, arguments);
    va_end(arguments);
    error->status = status;
    dp_make_printable(error->message);
}

dipolar_status dp_adopt_struct(void *ours, size_t our_size, const void *theirs, const char *type,
                               dipolar_error *error) {
    enum { LARGEST_STRUCT = 4096 };
    size_t size = 0;
    memcpy(&size, theirs, sizeof size);
    if (size <= sizeof size || size > LARGEST_STRUCT || size % sizeof size != 0)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "%s.size is %zu; set it to sizeof(%s)", type, size, type);
    for (size_t byte = our_size; byte < size; byte++)
        if (((const unsigned char *)theirs)[byte] != 0)
            return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "%s uses a member that Dipolar %s does not have", type,
                        DIPOLAR_VERSION);
    memset(ours, 0, our_size);
    memcpy(ours, theirs, size < our_size ? size : our_size);
    return DIPOLAR_OK;
}
