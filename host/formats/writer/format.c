#include "host/formats/writer/format.h"

#include <math.h>
#include <string.h>

#include "host/base/text/tokens.h"
#include "host/model/particles.h"

enum { FIRST_TAG = 501, INCOMING_LEGS = 2 };

void dp_count_group(tally *sums, const double weights[DIPOLAR_VARIATIONS]) {
    sums->groups++;
    sums->largest_weight = fmax(sums->largest_weight, fabs(weights[0]));
    for (int v = 0; v < DIPOLAR_VARIATIONS; v++) {
        sums->sums[v] += weights[v];
        sums->variances[v] += weights[v] * weights[v];
    }
}

text_span dp_take_through(text_span *rest, char end) {
    const char *found = memchr(rest->bytes, end, rest->length);
    const text_span taken = {rest->bytes, found ? (size_t)(found - rest->bytes) + 1 : rest->length};
    *rest = (text_span){rest->bytes + taken.length, rest->length - taken.length};
    return taken;
}

bool dp_begins_with(text_span text, const char *start) {
    const size_t length = strlen(start);
    return text.length >= length && memcmp(text.bytes, start, length) == 0;
}

double dp_number_in(text_span word) {
    char digits[64] = ""; /* The parser may look past the end of a number. */
    const size_t length = word.length - (word.length > 0 && strchr(" \n<", word.bytes[word.length - 1]));
    if (length == 0 || length > sizeof digits / 2)
        return 0;
    memcpy(digits, word.bytes, length);
    double value = 0;
    return dp_parse_real((token){digits, length}, &value) ? value : 0;
}

void dp_print_variation(text_buffer *text, const run_header *run, int variation) {
    dp_print(text, "MUR=%g__MUF=%g", run->mu_r_factor[variation], run->mu_f_factor[variation]);
}

void dp_print_momentum(text_buffer *text, const double momentum[4], double mass) {
    dp_print(text, " %.17g %.17g %.17g %.17g %.17g", momentum[1], momentum[2], momentum[3], momentum[0],
             mass);
}

/* As if the leg were outgoing. */
static int crossed_colour(const int *flavours, int leg) {
    return dp_particle_colour(leg < INCOMING_LEGS ? dp_antiparticle(flavours[leg]) : flavours[leg]);
}

static int count_legs_of_colour(const int *flavours, int legs, int colour) {
    int count = 0;
    for (int leg = 0; leg < legs; leg++)
        count += crossed_colour(flavours, leg) == colour;
    return count;
}

/* The one way is a line from a triplet through at most one octet to an antitriplet, or a ring of two octets.
 */
bool dp_has_one_colour_flow(const int *flavours, int legs) {
    const int triplets = count_legs_of_colour(flavours, legs, 3),
              octets = count_legs_of_colour(flavours, legs, 8);
    if (triplets != count_legs_of_colour(flavours, legs, -3))
        return false;
    return triplets == 1 ? octets <= 1 : triplets == 0 && (octets == 0 || octets == 2);
}

void dp_colour_tags(const dipolar_subevent *event, int tags[DIPOLAR_MAX_LEGS][2]) {
    memset(tags, 0, DIPOLAR_MAX_LEGS * sizeof *tags);
    if (!dp_has_one_colour_flow(event->flavours, event->legs))
        return;
    const int octets = count_legs_of_colour(event->flavours, event->legs, 8);
    int last = FIRST_TAG;
    for (int leg = 0; leg < event->legs; leg++) {
        const int colour = crossed_colour(event->flavours, leg), crossed = leg < INCOMING_LEGS;
        if (colour == 3)
            tags[leg][crossed] = FIRST_TAG;
        if (colour == -3)
            tags[leg][!crossed] = FIRST_TAG + octets;
        if (colour == 8) {
            tags[leg][!crossed] = last;
            tags[leg][crossed] = last = last == FIRST_TAG ? FIRST_TAG + 1 : FIRST_TAG;
        }
    }
}
