#include "host/model/channel_source.h"

#include <stdlib.h>
#include <string.h>

#include "host/base/error.h"

channel_source dp_channels_in(const char *text, int most) {
    channel_source source = {.channels = 1, .text = text};
    for (const char *c = text; *c && source.channels <= most; c++)
        source.channels += *c == ',';
    return source;
}

dipolar_status dp_next_channel(channel_source *source, process_use use, typed_process *channel,
                               dipolar_error *error) {
    if (!source->text) {
        *channel = (typed_process){0};
        TRY(dp_flavours_from_codes(source->legs, source->incoming, source->codes, &channel->flavours, error));
        source->codes += source->legs;
        return DIPOLAR_OK;
    }
    const size_t length = strcspn(source->text, ",");
    char *text = strndup(source->text, length);
    if (!text)
        return FAIL_MEMORY(error);
    const dipolar_status status = dp_read_process(text, use, channel, error);
    free(text);
    source->text += length + (source->text[length] == ',');
    return status;
}

dipolar_status dp_check_alike(const dipolar_process *first, const dipolar_process *other,
                              dipolar_error *error) {
    if (other->legs != first->legs || other->incoming != first->incoming)
        return FAIL(error, DIPOLAR_ERROR_PROCESS,
                    "the channels '%s' and '%s' differ in their numbers of incoming or outgoing legs%s",
                    first->name, other->name,
                    other->incoming < first->incoming ? "; there are no decay chains" : "");
    for (int leg = 0; leg < other->legs; leg++) {
        const bool same_mass = other->masses[leg] == first->masses[leg];
        if (!same_mass || (other->colours[leg] == 1) != (first->colours[leg] == 1))
            return FAIL(error, DIPOLAR_ERROR_PROCESS, "the channels '%s' and '%s' differ in %s leg %d",
                        first->name, other->name, same_mass ? "whether there is colour on" : "the mass of",
                        leg);
    }
    return DIPOLAR_OK;
}
