/* What each format of event files turns into text. */
#ifndef DIPOLAR_HOST_FORMATS_WRITER_FORMAT_H
#define DIPOLAR_HOST_FORMATS_WRITER_FORMAT_H

#include "dipolar/plan.h"
#include "dipolar/run.h"
#include "host/base/text.h"

typedef struct run_header {
    int32_t beams[2];
    int32_t pdf_id;
    int32_t variations;
    double beam_energies[2];
    double mu_r_factor[DIPOLAR_VARIATIONS], mu_f_factor[DIPOLAR_VARIATIONS];
} run_header;

/* Of the groups so far. */
typedef struct tally {
    int64_t groups;
    double largest_weight;
    double sums[DIPOLAR_VARIATIONS];
    double variances[DIPOLAR_VARIATIONS];
} tally;

typedef struct output_format {
    /* Its length does not depend on the tally. */
    void (*header)(text_buffer *text, const run_header *run, const tally *all);
    /* The tally includes the group. */
    void (*group)(text_buffer *text, const run_header *run, const tally *so_far,
                  const dipolar_event_group *group);
    /* Appends the last groups, which `held` has as they were first printed, and the end of the file. */
    void (*ending)(text_buffer *text, const run_header *run, const tally *all, const text_buffer *held);
} output_format;

extern const output_format dp_hepmc3_output;
extern const output_format dp_lhe_output;

/* "MUR=0.5__MUF=2" */
void dp_print_variation(text_buffer *text, const run_header *run, int variation);

/* " px py pz E m" */
void dp_print_momentum(text_buffer *text, const double momentum[4], double mass);

/* The Les Houches colour and anticolour of each leg. All are 0 unless there is only one way to connect them.
 */
void dp_colour_tags(const dipolar_subevent *event, int tags[DIPOLAR_MAX_LEGS][2]);

#endif
