#include "host/formats/writer/format.h"

#include <string.h>

#include "host/model/particles.h"

enum { FIRST_TAG = 501, INCOMING_LEGS = 2 };

void dp_print_variation(text_buffer *text, const run_header *run, int variation) {
    dp_print(text, "MUR=%g__MUF=%g", run->mu_r_factor[variation], run->mu_f_factor[variation]);
}

void dp_print_momentum(text_buffer *text, const double momentum[4], double mass) {
    dp_print(text, " %.17g %.17g %.17g %.17g %.17g", momentum[1], momentum[2], momentum[3], momentum[0],
             mass);
}

/* As if the leg were outgoing. */
static int crossed_colour(const dipolar_subevent *event, int leg) {
    const int code = event->flavours[leg];
    return dp_particle_colour(leg < INCOMING_LEGS ? dp_antiparticle(code) : code);
}

/* The one way is a line from a triplet through at most one octet to an antitriplet, or a ring of two octets.
 */
void dp_colour_tags(const dipolar_subevent *event, int tags[DIPOLAR_MAX_LEGS][2]) {
    int triplets = 0, antitriplets = 0, octets = 0;
    for (int leg = 0; leg < event->legs; leg++) {
        const int colour = crossed_colour(event, leg);
        triplets += colour == 3;
        antitriplets += colour == -3;
        octets += colour == 8;
    }
    memset(tags, 0, DIPOLAR_MAX_LEGS * sizeof *tags);
    if (triplets != antitriplets || !(triplets == 1 ? octets <= 1 : triplets == 0 && octets == 2))
        return;
    int last = FIRST_TAG;
    for (int leg = 0; leg < event->legs; leg++) {
        const int colour = crossed_colour(event, leg), crossed = leg < INCOMING_LEGS;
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
