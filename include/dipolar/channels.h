/* Several flavour channels of one real process can be evaluated on the same events. They then share the work
 * of checking the events, of the mappings and of the Borns that they have in common. */
#ifndef DIPOLAR_CHANNELS_H
#define DIPOLAR_CHANNELS_H

#include "evaluate.h"
#include "plan.h"
#include "status.h"

/** The channels must agree in their masses and in which legs have colour. They never change, so threads can
 * share them. */
typedef struct dipolar_channels dipolar_channels;

/** This release takes at most this many channels. */
enum { DIPOLAR_MAX_REAL_CHANNELS = 32 };

/** Plans `count` channels and stores them in `*channels`. `flavours` holds [count][legs] PDG codes, and the
 * first `incoming` legs of each channel are incoming. The `options` are copied, must have no provider, and
 * may be NULL for the defaults. If one channel needs the recursion, all use it. The caller frees the result
 * with dipolar_channels_destroy. */
DIPOLAR_API dipolar_status dipolar_channels_create(int count, int legs, int incoming, const int *flavours,
                                                   const dipolar_options *options,
                                                   dipolar_channels **channels, dipolar_error *error);

/** Does what dipolar_channels_create does, for channels that are written out with commas between them, such
 * as "g g > t t~ g, u g > t t~ u". */
DIPOLAR_API dipolar_status dipolar_channels_parse(const char *processes, const dipolar_options *options,
                                                  dipolar_channels **channels, dipolar_error *error);

/** Frees the channels and their plans, and does nothing for NULL. */
DIPOLAR_API void dipolar_channels_destroy(dipolar_channels *channels);

/** Returns the number of channels, or 0 if `channels` is NULL. */
DIPOLAR_API int dipolar_channels_count(const dipolar_channels *channels);

/** Returns the plan of channel `index`, which the channels own. The result is NULL if there is no such
 * channel or `channels` is NULL. */
DIPOLAR_API const dipolar_plan *dipolar_channels_plan(const dipolar_channels *channels, int index);

/** Evaluates all channels on the events of `batch`, with the guarantees of dipolar_evaluate. The outputs with
 * a dipole index hold the dipoles of one channel after those of another, and `real`, `sum` and `weight` are
 * [channels]. An event has one status for all channels. The batch's `totals` must be NULL. */
DIPOLAR_API dipolar_status dipolar_channels_evaluate(dipolar_engine *engine, const dipolar_channels *channels,
                                                     const dipolar_batch *batch, dipolar_error *error);

#endif
