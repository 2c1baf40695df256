#include "host/integrator/run/channels.h"

#include <stdlib.h>
#include <string.h>

#include "host/base/error.h"

enum { MOST_PARTONS = 2 * QUARK_FLAVOURS + 1 };

/* Sorts the outgoing legs by a rank, and keeps the order of those with the same. */
typedef int leg_rank(const collision *beams, const flavour_list *flavours, int code);

static flavour_list sorted_by(leg_rank *rank, const collision *beams, const flavour_list *flavours) {
    flavour_list sorted = *flavours;
    for (int leg = 3; leg < sorted.legs; leg++) {
        const int code = sorted.codes[leg];
        int place = leg;
        for (; place > 2 && rank(beams, flavours, sorted.codes[place - 1]) > rank(beams, flavours, code);
             place--)
            sorted.codes[place] = sorted.codes[place - 1];
        sorted.codes[place] = code;
    }
    return sorted;
}

static int by_code(const collision *beams, const flavour_list *flavours, int code) {
    (void)beams, (void)flavours;
    return code;
}

/* Channels that differ only in the names of their light quarks get their legs in the same places. The order
 * is: all but the light partons; the first beam's flavour and its antiparticle; likewise for the second beam;
 * the other quarks, each before its antiquark; and gluons. */
static int by_role(const collision *beams, const flavour_list *flavours, int code) {
    if (!dp_is_light(beams, code))
        return 0;
    for (int beam = 0; beam < 2 && code != GLUON_CODE; beam++)
        if (abs(code) == abs(flavours->codes[beam]))
            return 1 + 2 * beam + (code != flavours->codes[beam]);
    return 4 + 2 * abs(code) + (code < 0);
}

bool dp_has_channel(const channel_set *set, const flavour_list *flavours) {
    const flavour_list sorted = sorted_by(by_code, NULL, flavours);
    for (int n = 0; n < set->count; n++)
        if (memcmp(&set->channels[n].sorted, &sorted, sizeof sorted) == 0)
            return true;
    return false;
}

dipolar_status dp_append_channel(channel_set *set, const collision *beams, const flavour_list *flavours,
                                 dipolar_error *error) {
    if (set->count == set->capacity) {
        const int capacity = 2 * set->capacity + 4;
        struct listed_channel *grown = realloc(set->channels, (size_t)capacity * sizeof *grown);
        if (!grown)
            return FAIL_MEMORY(error);
        set->channels = grown;
        set->capacity = capacity;
    }
    set->channels[set->count++] =
        (struct listed_channel){sorted_by(by_role, beams, flavours), sorted_by(by_code, NULL, flavours)};
    return DIPOLAR_OK;
}

dipolar_status dp_add_channel(channel_set *set, const collision *beams, const flavour_list *flavours,
                              dipolar_error *error) {
    return dp_has_channel(set, flavours) ? DIPOLAR_OK : dp_append_channel(set, beams, flavours, error);
}

/* The gluon is listed first. Outgoing partons include the flavours of {m_F}, which a jet does not tell from
 * light ones. */
static int list_partons(const collision *beams, bool outgoing, int codes[MOST_PARTONS]) {
    int count = 0;
    codes[count++] = GLUON_CODE;
    for (int quark = 1; quark <= QUARK_FLAVOURS; quark++)
        if (quark <= beams->light_quarks || (outgoing && dp_gluon_splits_to(beams->options, quark))) {
            codes[count++] = quark;
            codes[count++] = -quark;
        }
    return count;
}

/* Checks colour, and electric charge where that is known. The rest is left to the amplitudes. */
static bool may_conserve(const flavour_list *flavours) {
    int triplets = 0;
    for (int leg = 0; leg < flavours->legs; leg++) {
        const int colour = dp_particle_colour(flavours->codes[leg]);
        triplets += (leg < 2 ? -1 : 1) * ((colour == 3) - (colour == -3));
    }
    return triplets == 0 && !dp_violates_charge(flavours->legs, 2, flavours->codes);
}

/* Counts through the choices for the open legs, like an odometer. The order of the jets does not matter, so
 * each starts from the choice of the one before it. */
static bool next_choice(int legs, const int *choices, int *chosen) {
    int turned = legs - 1;
    while (turned >= 0 && ++chosen[turned] == choices[turned])
        turned--;
    for (int leg = turned + 1; leg < legs; leg++)
        chosen[leg] = turned >= 2 && choices[leg] > 1 ? chosen[turned] : 0;
    return turned >= 0;
}

dipolar_status dp_list_borns(const collision *beams, channel_set *borns, dipolar_error *error) {
    int partons[MAX_LEGS][MOST_PARTONS] = {{0}}, choices[MAX_LEGS] = {0}, chosen[MAX_LEGS] = {0};
    flavour_list born = beams->pattern;
    for (int leg = 0; leg < born.legs; leg++) {
        const bool is_open = abs(born.codes[leg]) == PROTON_CODE || born.codes[leg] == JET_CODE;
        partons[leg][0] = born.codes[leg];
        choices[leg] = is_open ? list_partons(beams, leg >= 2, partons[leg]) : 1;
    }
    do {
        for (int leg = 0; leg < born.legs; leg++)
            born.codes[leg] = partons[leg][chosen[leg]];
        if (may_conserve(&born))
            TRY(dp_append_channel(borns, beams, &born, error));
    } while (next_choice(born.legs, choices, chosen));
    return DIPOLAR_OK;
}

/* Adds the Born with `leg` changed to `code`, and one more outgoing leg. */
static dipolar_status add_real(const collision *beams, flavour_list real, int leg, int code, int emitted,
                               channel_set *reals, dipolar_error *error) {
    real.codes[leg] = code;
    real.codes[real.legs++] = emitted;
    return dp_add_channel(reals, beams, &real, error);
}

/* Adds the reals with one more outgoing quark or antiquark: an incoming quark comes from a gluon, an incoming
 * gluon from a quark, or an outgoing gluon splits. */
static dipolar_status add_splittings(const collision *beams, const flavour_list *born, int leg,
                                     channel_set *reals, dipolar_error *error) {
    const int code = born->codes[leg];
    if (leg < 2 && dp_particle_type(code) == TYPE_QUARK)
        return add_real(beams, *born, leg, GLUON_CODE, -code, reals, error);
    int partons[MOST_PARTONS];
    const int count = code == GLUON_CODE ? list_partons(beams, leg >= 2, partons) : 0;
    for (int n = 1; n < count; n++)
        TRY(add_real(beams, *born, leg, partons[n], leg < 2 ? partons[n] : -partons[n], reals, error));
    return DIPOLAR_OK;
}

dipolar_status dp_list_reals(const collision *beams, const channel_set *borns, channel_set *reals,
                             dipolar_error *error) {
    for (int n = 0; n < borns->count; n++) {
        const flavour_list *born = &borns->channels[n].flavours;
        TRY(add_real(beams, *born, 0, born->codes[0], GLUON_CODE, reals, error)); /* one more gluon */
        for (int leg = 0; leg < born->legs; leg++)
            TRY(add_splittings(beams, born, leg, reals, error));
    }
    return DIPOLAR_OK;
}
