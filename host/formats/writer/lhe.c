/* Les Houches event files, version 3. There is no <?xml line, since some readers refuse one. */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "host/formats/writer/format.h"
#include "host/model/codes.h"

enum { SIGNED_WEIGHTS = -4, PROCESS_ID = 1, UNKNOWN_SPIN = 9, TOTALS_WIDTH = 320 };

static void print_weight_names(text_buffer *text, const run_header *run) {
    dp_print(text, "<initrwgt>\n<weightgroup name=\"scale_variation\" combine=\"envelope\">\n");
    for (int v = 1; v < run->variations; v++) {
        dp_print(text, "<weight id=\"");
        dp_print_variation(text, run, v);
        dp_print(text, "\" MUR=\"%g\" MUF=\"%g\"> muR=%g muF=%g </weight>\n", run->mu_r_factor[v],
                 run->mu_f_factor[v], run->mu_r_factor[v], run->mu_f_factor[v]);
    }
    dp_print(text, "</weightgroup>\n</initrwgt>\n");
}

/* Padded to a fixed length. A group counts as one event, whose weight is the sum of its members'. */
static void print_totals(text_buffer *text, const tally *all) {
    const size_t start = text->length;
    const double sum = all->sums[0], error = sqrt(all->variances[0]);
    dp_print(text, "%.16e %.6e %.6e %d\n", sum, error, all->largest_weight, PROCESS_ID);
    dp_print(text,
             "<xsecinfo neve=\"%" PRId64
             "\" totxsec=\"%.16e\" xsecerr=\"%.6e\" maxweight=\"%.6e\" meanweight=\"%.16e\" "
             "negweights=\"yes\" varweights=\"yes\"/>",
             all->groups, sum, error, all->largest_weight, sum);
    dp_print(text, "%*s\n", TOTALS_WIDTH - (int)(text->length - start), "");
}

static void print_header(text_buffer *text, const run_header *run, const tally *all) {
    dp_print(
        text,
        "<LesHouchesEvents version=\"3.0\">\n<header>\n"
        "<!-- Fixed order, not for showering. Weights are in pb and their mean is the cross section. -->\n");
    if (run->variations > 1)
        print_weight_names(text, run);
    dp_print(text, "</header>\n<init>\n%d %d %.17g %.17g 0 0", run->beams[0], run->beams[1],
             run->beam_energies[0], run->beam_energies[1]);
    for (int beam = 0; beam < 2; beam++)
        dp_print(text, " %d", abs(run->beams[beam]) >= FIRST_HADRON_CODE ? run->pdf_id : 0);
    dp_print(text, " %d 1\n", SIGNED_WEIGHTS);
    print_totals(text, all);
    dp_print(text, "<generator name=\"Dipolar\" version=\"%s\"></generator>\n</init>\n", dipolar_version());
}

static void print_event(text_buffer *text, const run_header *run, const dipolar_subevent *event) {
    int tags[DIPOLAR_MAX_LEGS][2];
    dp_colour_tags(event, tags);
    dp_print(text, "<event>\n%d %d %.17g %.10g -1 %.10g\n", event->legs, PROCESS_ID, event->weights[0],
             event->mu_f, event->alpha_s);
    for (int leg = 0; leg < event->legs; leg++) {
        dp_print(text, "%d %s %d %d", event->flavours[leg], leg < 2 ? "-1 0 0" : "1 1 2", tags[leg][0],
                 tags[leg][1]);
        dp_print_momentum(text, event->momenta + 4 * leg, event->masses[leg]);
        dp_print(text, " 0 %d\n", UNKNOWN_SPIN);
    }
    dp_print(text, "<scales muf=\"%.10g\" mur=\"%.10g\"></scales>\n", event->mu_f, event->mu_r);
    for (int v = 1; v < run->variations; v++) {
        dp_print(text, "%s<wgt id=\"", v == 1 ? "<rwgt>\n" : "");
        dp_print_variation(text, run, v);
        dp_print(text, "\">%.17g</wgt>\n%s", event->weights[v], v == run->variations - 1 ? "</rwgt>\n" : "");
    }
    dp_print(text, "</event>\n");
}

static void print_group(text_buffer *text, const run_header *run, const double beam_masses[2],
                        const tally *so_far, const dipolar_event_group *group) {
    (void)beam_masses, (void)so_far;
    int counter_events = 0;
    for (int n = 0; n < group->count; n++)
        counter_events += group->events[n]->is_counter_event != 0;
    const bool is_lone = group->count == 1 && counter_events == 0;
    if (!is_lone)
        dp_print(text, "<eventgroup nreal=\"%d\" ncounter=\"%d\">\n", group->count - counter_events,
                 counter_events);
    for (int counters = 0; counters < 2; counters++)
        for (int n = 0; n < group->count; n++)
            if ((group->events[n]->is_counter_event != 0) == counters)
                print_event(text, run, group->events[n]);
    if (!is_lone)
        dp_print(text, "</eventgroup>\n");
}

static text_span take_group(text_span *rest) {
    const char *start = rest->bytes,
               *closing = dp_begins_with(*rest, "<eventgroup") ? "</eventgroup>" : "</event>";
    while (rest->length > 0 && !dp_begins_with(dp_take_through(rest, '\n'), closing))
        ;
    return (text_span){start, (size_t)(rest->bytes - start)};
}

/* Splits off all up to the next weight. Returns that with the character after it, or nothing at the end. */
static text_span take_weight(text_span *rest, bool *is_nominal) {
    while (rest->length > 0) {
        *is_nominal = dp_begins_with(*rest, "<event>");
        if (*is_nominal) {
            dp_take_through(rest, ' '); /* NUP */
            dp_take_through(rest, ' '); /* IDPRUP */
            return dp_take_through(rest, ' ');
        }
        if (dp_begins_with(*rest, "<wgt ")) {
            dp_take_through(rest, '>');
            return dp_take_through(rest, '<');
        }
        dp_take_through(rest, '\n');
    }
    return *rest;
}

static void add_weights(text_span group, double weights[DIPOLAR_VARIATIONS]) {
    bool is_nominal = false;
    for (int v = 0; group.length > 0;) {
        const double weight = dp_number_in(take_weight(&group, &is_nominal));
        v = is_nominal ? 0 : v + 1;
        if (v < DIPOLAR_VARIATIONS)
            weights[v] += weight;
    }
}

static void revise(text_buffer *text, text_span group, const revision *changes) {
    bool is_nominal = false;
    while (group.length > 0) {
        const char *start = group.bytes;
        const text_span weight = take_weight(&group, &is_nominal);
        dp_append(text, start, (size_t)(weight.bytes - start));
        if (weight.length > 0)
            dp_print(text, "%.17g%c", changes->weight_factor * dp_number_in(weight),
                     weight.bytes[weight.length - 1]);
    }
}

const output_format dp_lhe_output = {.averages_weights = true,
                                     .header = print_header,
                                     .group = print_group,
                                     .take_group = take_group,
                                     .add_weights = add_weights,
                                     .revise = revise,
                                     .ending = "</LesHouchesEvents>\n"};
