#include "host/formats/events/trailer.h"

#include <string.h>

#include "host/base/text/tokens.h"

static bool is_compressed(const char *line) {
    return strchr(line, '\x1f') || dp_starts_with(line, "BZh") || strstr(line, "7zXZ");
}

dipolar_status dp_check_trailer(line_source *source, const char *line, const char *foreign,
                                dipolar_error *error) {
    const char *text = dp_skip_blanks(line);
    if (!is_compressed(text) && !dp_starts_with(text, foreign))
        return DIPOLAR_OK;
    return FAIL_AT(source, error, "%s follow the closing line; give them as a file of their own",
                   is_compressed(text) ? "compressed data" : "events of another format");
}
