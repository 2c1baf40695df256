/* Putting questions to the caller's provider, a part of a batch at a time. */
#ifndef DIPOLAR_HOST_AMPLITUDES_PROVIDER_REQUESTS_H
#define DIPOLAR_HOST_AMPLITUDES_PROVIDER_REQUESTS_H

#include "host/backends/engine.h"
#include "host/base/error.h"

enum { MOST_POINTS = 4096 };

/* The points of one request, packed without the events that are refused or cut. */
typedef struct workspace {
    int64_t count;
    int64_t events[MOST_POINTS];
    double momenta[MOST_POINTS * MAX_LEGS * 4];
    double vector[MOST_POINTS * 4];
    double alpha_s[MOST_POINTS];
    double first_answer[MOST_POINTS];
    double second_answer[MOST_POINTS];
    uint8_t status[MOST_POINTS];
    double rows[]; /* for the fields that the caller did not ask for */
} workspace;

static inline bool dp_is_refused(const event_arrays *arrays, int64_t event) {
    return arrays->status[event] > DIPOLAR_EVENT_RESCUED;
}

/* Lists the part's events that are not refused in work->events. */
void dp_select_unrefused(const task *part, workspace *work);

/* Copies some rows of the listed events to [point][row]. */
void dp_pack(double *packed, const field *from, int64_t first_row, int64_t rows, const workspace *work);

/* The answers start as NaN, so that one left unwritten refuses its event. */
dipolar_points dp_pack_points(const task *part, const dipolar_process *process, field_id momenta,
                              int64_t slot, workspace *work);

/* Copies the listed events' answers into a row. */
void dp_unpack(const field *to, int64_t row, const double *answers, const workspace *work);

/* The request's `vector` and `spin` are passed on for a gluon alone. */
dipolar_status dp_ask_for_born(const dipolar_provider *provider, const dipolar_process *born,
                               dipolar_born_request request, dipolar_error *error);

typedef dipolar_status part_function(dipolar_engine *engine, const task *part, workspace *work,
                                     dipolar_error *error);

/* Gives each part of a task its statuses and the fields that have rows but no data, runs `evaluate` on it and
 * takes the totals. On failure the outputs are blanked. */
dipolar_status dp_run_in_parts(dipolar_engine *engine, const task *job, part_function *evaluate,
                               dipolar_error *error);

/* The same for a provider on the device, where the back end makes the parts. */
dipolar_status dp_run_in_steps(dipolar_engine *engine, const task *job, steps_function *evaluate,
                               dipolar_error *error);

dipolar_status dp_fill_on_device(const device_part *part, double *to, int64_t rows, double value,
                                 dipolar_error *error);

/* The first step. It fills in alpha_s, and starts FIELD_CORRELATORS as NaN for the reason above. */
dipolar_status dp_prepare_on_device(device_part *part, dipolar_error *error);

dipolar_points dp_points_on_device(const device_part *part, const dipolar_process *process, field_id momenta,
                                   int64_t slot);

#endif
