/* What each format of event files turns into text, and how it revises that text for the finished file. */
#ifndef DIPOLAR_HOST_FORMATS_WRITER_FORMAT_H
#define DIPOLAR_HOST_FORMATS_WRITER_FORMAT_H

#include "dipolar/plan.h"
#include "dipolar/run.h"
#include "host/formats/writer/shuffle.h"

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

/* `weights` are the sums over the group's events, and 0 beyond the run's variations. */
void dp_count_group(tally *sums, const double weights[DIPOLAR_VARIATIONS]);

/* What a group learns only when the file is finished. A format uses what it needs. */
typedef struct revision {
    int64_t number; /* from 1 */
    double weight_factor;
    text_buffer cross_section;
} revision;

/* The functions that read take any text, since a saved state brings some. */
typedef struct output_format {
    bool averages_weights; /* In the finished file their mean is the cross section, and not their sum. */
    /* Its length depends neither on the tally nor on the release, since saved states count on it. */
    void (*header)(text_buffer *text, const run_header *run, const tally *all);
    /* For the spool. The tally includes the group. */
    void (*group)(text_buffer *text, const run_header *run, const double beam_masses[2], const tally *so_far,
                  const dipolar_event_group *group);
    /* The line by which each event states it; or NULL. */
    void (*cross_section)(text_buffer *text, const run_header *run, const tally *all);
    /* Splits off the first group of a text that is not empty. */
    text_span (*take_group)(text_span *rest);
    void (*add_weights)(text_span group, double weights[DIPOLAR_VARIATIONS]);
    void (*revise)(text_buffer *text, text_span group, const revision *changes);
    const char *ending;
} output_format;

extern const output_format dp_hepmc3_output;
extern const output_format dp_lhe_output;

/* Splits off all up to and including the first `end`, or else everything. */
text_span dp_take_through(text_span *rest, char end);
bool dp_begins_with(text_span text, const char *start);
/* Gives 0 for what is no number. It ignores one blank, line end or '<' at the end. */
double dp_number_in(text_span word);

/* "MUR=0.5__MUF=2" */
void dp_print_variation(text_buffer *text, const run_header *run, int variation);

/* " px py pz E m" */
void dp_print_momentum(text_buffer *text, const double momentum[4], double mass);

/* This holds too if no leg has colour. */
bool dp_has_one_colour_flow(const int *flavours, int legs);

/* The Les Houches colour and anticolour of each leg. All are 0 unless there is only one way to connect them.
 */
void dp_colour_tags(const dipolar_subevent *event, int tags[DIPOLAR_MAX_LEGS][2]);

#endif
