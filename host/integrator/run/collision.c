#include "host/integrator/run/collision.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "host/base/error.h"
#include "host/model/charges.h"
#include "kernels/base/event/limits.h"

enum { MOST_JETS = 4, MOST_PARTONS = 2 * QUARK_FLAVOURS + 1 };

bool dp_is_light(const collision *beams, int code) {
    return code == GLUON_CODE ||
           (dp_particle_type(code) == TYPE_QUARK && dipolar_options_mass(beams->options, code) == 0);
}

static dipolar_status read_flavours(collision *beams, dipolar_error *error) {
    beams->light_quarks = (int)dipolar_options_get(beams->options, DIPOLAR_NF);
    int massless = 0;
    while (massless < QUARK_FLAVOURS && dp_is_light(beams, massless + 1))
        massless++;
    for (int quark = massless + 2; quark <= QUARK_FLAVOURS; quark++)
        if (dp_is_light(beams, quark))
            return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                        "%s is massless but %s has the mass %g; in a run, the massless quarks must be the "
                        "first of d, u, s, c, b, t",
                        dipolar_particle_name(quark), dipolar_particle_name(massless + 1),
                        dipolar_options_mass(beams->options, massless + 1));
    const int disputed = 1 + (massless < beams->light_quarks ? massless : beams->light_quarks);
    if (beams->light_quarks != massless)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "nf is %d, but %s has the mass %g; in a run, nf is the number of massless quarks",
                    beams->light_quarks, dipolar_particle_name(disputed),
                    dipolar_options_mass(beams->options, disputed));
    return DIPOLAR_OK;
}

static dipolar_status read_beam(collision *beams, int beam, dipolar_error *error) {
    const int code = beams->pattern.codes[beam];
    if (dp_is_lepton(code) && dipolar_options_mass(beams->options, code) == 0) {
        beams->beams[beam] = code;
        return DIPOLAR_OK;
    }
    if (abs(code) != PROTON_CODE && code != JET_CODE && !dp_is_light(beams, code))
        return FAIL(
            error, DIPOLAR_ERROR_PROCESS,
            "%s cannot be a beam; a beam is p, p~, a massless lepton, or a massless parton of a proton",
            dipolar_particle_label(code).text);
    beams->hadron[beam] = code == -PROTON_CODE ? -1 : 1;
    beams->beams[beam] = beams->hadron[beam] * PROTON_CODE;
    return DIPOLAR_OK;
}

static dipolar_status read_energies(const dipolar_run_settings *settings, collision *beams,
                                    dipolar_error *error) {
    const bool has_energies = settings->beam_energies[0] != 0 || settings->beam_energies[1] != 0;
    if (has_energies == (settings->sqrt_s != 0))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "a run needs sqrt_s or beam_energies, and not both");
    for (int beam = 0; beam < 2; beam++) {
        const double energy = beams->energy[beam] =
            has_energies ? settings->beam_energies[beam] : settings->sqrt_s / 2;
        if (!(energy >= LOWEST_ENERGY && 2 * energy <= HIGHEST_ENERGY))
            return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                        "a beam has the energy %g; it must be from %g to %g GeV", energy, LOWEST_ENERGY,
                        HIGHEST_ENERGY / 2);
    }
    return DIPOLAR_OK;
}

static dipolar_status check_outgoing(collision *beams, dipolar_error *error) {
    int jets = 0;
    double threshold = 0;
    for (int leg = 2; leg < beams->pattern.legs; leg++) {
        int *code = &beams->pattern.codes[leg];
        if (abs(*code) == PROTON_CODE)
            *code = JET_CODE;
        jets += *code == JET_CODE;
        threshold += *code == JET_CODE ? 0 : dipolar_options_mass(beams->options, *code);
    }
    if (jets > MOST_JETS)
        return FAIL(error, DIPOLAR_ERROR_PROCESS, "the process has %d jets, and the limit is %d", jets,
                    MOST_JETS);
    const double sqrt_s = 2 * sqrt(beams->energy[0] * beams->energy[1]);
    if (sqrt_s <= threshold)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "the beams give sqrt_s = %.15g GeV, which is not above the threshold of %.15g GeV",
                    sqrt_s, threshold);
    return DIPOLAR_OK;
}

dipolar_status dp_read_collision(const dipolar_run_settings *settings, collision *beams,
                                 dipolar_error *error) {
    *beams = (collision){.options = settings->options};
    const flavour_list *pattern = &beams->pattern;
    TRY(dp_flavours_parse_inclusive(settings->process, &beams->pattern, error));
    if (pattern->incoming != 2 || pattern->legs < 4 || pattern->legs == MAX_LEGS)
        return FAIL(error, DIPOLAR_ERROR_PROCESS, "a run needs two beams and from 2 to %d outgoing particles",
                    MAX_LEGS - 3);
    TRY(read_flavours(beams, error));
    TRY(read_beam(beams, 0, error));
    TRY(read_beam(beams, 1, error));
    TRY(read_energies(settings, beams, error));
    beams->mirrors =
        beams->hadron[0] && pattern->codes[0] == pattern->codes[1] && beams->energy[0] == beams->energy[1];
    return check_outgoing(beams, error);
}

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

/* Channels that differ only in the names of their light quarks get their legs in the same places. */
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

dipolar_status dp_add_channel(channel_set *set, const collision *beams, const flavour_list *flavours,
                              dipolar_error *error) {
    if (dp_has_channel(set, flavours))
        return DIPOLAR_OK;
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

/* The gluon first. Outgoing partons include the flavours of {m_F}, which a jet does not tell from light ones.
 */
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

/* Colour, and the charge of the quarks and leptons. Other particles are left to their amplitudes. */
static bool may_conserve(const flavour_list *flavours) {
    int triplets = 0;
    double charge = 0;
    bool knows_charge = true;
    for (int leg = 0; leg < flavours->legs; leg++) {
        const int code = flavours->codes[leg], colour = dp_particle_colour(code), sign = leg < 2 ? -1 : 1;
        triplets += sign * ((colour == 3) - (colour == -3));
        if (dp_is_lepton(code) || dp_particle_type(code) == TYPE_QUARK)
            charge += (code > 0 ? sign : -sign) * (double)dp_charges_of(abs(code), 0).electric;
        else
            knows_charge = knows_charge && code == GLUON_CODE;
    }
    return triplets == 0 && (!knows_charge || fabs(charge) < 0.1);
}

/* Counts through the choices for the open legs, like an odometer. */
static bool next_choice(int legs, const int *choices, int *chosen) {
    for (int leg = legs - 1; leg >= 0; leg--) {
        if (++chosen[leg] < choices[leg])
            return true;
        chosen[leg] = 0;
    }
    return false;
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
            TRY(dp_add_channel(borns, beams, &born, error));
    } while (next_choice(born.legs, choices, chosen));
    if (borns->count == 0)
        return FAIL(error, DIPOLAR_ERROR_PROCESS, "no channel of the process conserves colour and charge");
    return DIPOLAR_OK;
}

/* The Born with `leg` changed to `code`, and one more outgoing leg. */
static dipolar_status add_real(const collision *beams, flavour_list real, int leg, int code, int emitted,
                               channel_set *reals, dipolar_error *error) {
    real.codes[leg] = code;
    real.codes[real.legs++] = emitted;
    return dp_add_channel(reals, beams, &real, error);
}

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
        TRY(add_real(beams, *born, 0, born->codes[0], GLUON_CODE, reals, error));
        for (int leg = 0; leg < born->legs; leg++)
            TRY(add_splittings(beams, born, leg, reals, error));
    }
    return DIPOLAR_OK;
}
