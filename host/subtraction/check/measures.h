/* How far an engine's outputs for one event are from the reference's. */
#ifndef DIPOLAR_HOST_SUBTRACTION_CHECK_MEASURES_H
#define DIPOLAR_HOST_SUBTRACTION_CHECK_MEASURES_H

#include "dipolar/check.h"
#include "dipolar/evaluate.h"

/* Measures event `index` of two batches in the layout DIPOLAR_EVENTS_FIRST, which hold every output that the
 * plan has; the engine's may lack those that need amplitudes. Each error that is the greatest of its group so
 * far goes into `worst`, with the event, limit and lambda of `place`. */
void dp_measure_event(const dipolar_plan *plan, const dipolar_batch *engine, const dipolar_batch *reference,
                      int64_t index, const dipolar_discrepancy *place, dipolar_discrepancy *worst);

/* Replaces `worst` if this error is greater. Where `scale` is 0, only equality will do. */
void dp_record_error(dipolar_discrepancy *worst, const dipolar_discrepancy *place, const char *output,
                     double engine, double reference, double scale);

#endif
