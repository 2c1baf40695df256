#include "host/integrator/run/renamings.h"

#include <stdlib.h>
#include <string.h>

#include "host/amplitudes/choice.h"
#include "host/base/error.h"

static bool is_light_quark(const collision *beams, int code) {
    return code != GLUON_CODE && dp_is_light(beams, code);
}

/* False for an amplitude that is not built-in QCD, and for a process that names a massless quark, whose reals
 * subtract different dipoles for that flavour. */
static bool find_shape(const collision *beams, const flavour_list *channel, flavour_list *shape) {
    for (int leg = 0; leg < beams->pattern.legs; leg++)
        if (is_light_quark(beams, beams->pattern.codes[leg]))
            return false;
    owned_process process;
    dp_process_init(&process, channel, beams->options);
    if (dp_built_in_power(&process.view, beams->options) != channel->legs - 2)
        return false;
    int names[QUARK_FLAVOURS + 1] = {0}, named = 0;
    *shape = *channel;
    for (int *code = shape->codes; code < shape->codes + shape->legs; code++) {
        if (abs(*code) > beams->light_quarks)
            continue;
        int *name = &names[abs(*code)];
        *name = *name ? *name : ++named;
        *code = *code > 0 ? *name : -*name;
    }
    return true;
}

/* A later record has a class where an earlier one may lack it. */
const renaming *dp_find_renaming(const renamings *known, const collision *beams,
                                 const flavour_list *channel) {
    flavour_list shape;
    if (!find_shape(beams, channel, &shape))
        return NULL;
    for (int n = known->count - 1; n >= 0; n--)
        if (memcmp(&known->items[n].shape, &shape, sizeof shape) == 0)
            return &known->items[n];
    return NULL;
}

dipolar_status dp_record_renaming(renamings *known, const collision *beams, const flavour_list *channel,
                                  channel_class *class, dipolar_error *error) {
    flavour_list shape;
    if (!find_shape(beams, channel, &shape))
        return DIPOLAR_OK;
    renaming *grown = realloc(known->items, ((size_t)known->count + 1) * sizeof *grown);
    if (!grown)
        return FAIL_MEMORY(error);
    known->items = grown;
    grown[known->count++] = (renaming){shape, class};
    return DIPOLAR_OK;
}
