#include "host/integrator/run/collision.h"

#include <math.h>
#include <stdlib.h>

#include "host/base/error.h"
#include "host/integrator/run/refusals.h"
#include "host/model/charges.h"
#include "kernels/base/event/limits.h"

enum { MOST_JETS = 4 };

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
                    "nf is %d, but %s has the mass %g; in a run, nf is the number of massless quarks, so set "
                    "it by `masses`, as in {b: 0} for 5",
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
        return dp_refuse_beam(beams, code, error);
    beams->hadron[beam] = code == -PROTON_CODE ? -1 : 1;
    beams->beams[beam] = beams->hadron[beam] * PROTON_CODE;
    return DIPOLAR_OK;
}

#define PROTON_MASS 0.93827208816

/* Above this energy in GeV, a proton's mass changes s by less than 3e-5. */
#define FAST_PROTON 100.0

/* A target's energy is written as 0, or as the mass to a few digits. */
static bool is_at_rest(double energy) { return energy == 0 || fabs(energy - PROTON_MASS) < 0.01; }

/* The partons are massless, so they come from massless beams. With E + p and E - p = m^2 / (E + p) of each
 * proton, two such beams have the same total momentum. A lepton stays as it is, and then keeps its P.k. */
static void include_masses(collision *beams) {
    double along[2], against[2];
    for (int beam = 0; beam < 2; beam++) {
        const double mass = beams->mass[beam] = beams->hadron[beam] ? PROTON_MASS : 0;
        const double energy = beams->given_energy[beam];
        along[beam] = energy + sqrt((energy - mass) * (energy + mass));
        against[beam] = mass * mass / along[beam];
    }
    for (int beam = 0; beam < 2; beam++)
        beams->energy[beam] = (along[beam] + (beams->hadron[beam] ? against[1 - beam] : 0)) / 2;
    beams->sqrt_s = sqrt((along[0] + against[1]) * (along[1] + against[0]));
}

static dipolar_status read_energies(const dipolar_run_settings *settings, collision *beams,
                                    dipolar_error *error) {
    const bool has_energies = settings->beam_energies[0] != 0 || settings->beam_energies[1] != 0;
    if (has_energies == (settings->sqrt_s != 0))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "a run needs sqrt_s or beam_energies, and not both");
    bool is_slow = false;
    for (int beam = 0; beam < 2; beam++) {
        const bool has_mass = has_energies && beams->hadron[beam];
        const double given = has_energies ? settings->beam_energies[beam] : settings->sqrt_s / 2;
        const double energy = has_mass && is_at_rest(given) ? PROTON_MASS : given;
        const double least = has_mass ? PROTON_MASS : LOWEST_ENERGY;
        if (!(energy >= least && 2 * energy <= HIGHEST_ENERGY))
            return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                        "a beam has the energy %g; it must be from %g to %g GeV%s", energy, least,
                        HIGHEST_ENERGY / 2,
                        has_mass     ? ", or 0 for a target at rest"
                        : given == 0 ? ", since only a proton can be at rest"
                                     : "");
        beams->energy[beam] = beams->given_energy[beam] = energy;
        is_slow = is_slow || (has_mass && energy < FAST_PROTON);
    }
    beams->sqrt_s = 2 * sqrt(beams->energy[0] * beams->energy[1]);
    /* Between protons of equal energy, the masses cancel. */
    if (is_slow && (dp_count_hadrons(beams) == 1 || beams->energy[0] != beams->energy[1]))
        include_masses(beams);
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
    TRY(dp_read_process(settings->process, AS_RUN, &beams->typed, error));
    beams->pattern = beams->typed.flavours;
    if (pattern->incoming != 2 || pattern->legs < 4 || pattern->legs == MAX_LEGS)
        return dp_refuse_leg_count(beams, error);
    TRY(read_flavours(beams, error));
    TRY(read_beam(beams, 0, error));
    TRY(read_beam(beams, 1, error));
    TRY(read_energies(settings, beams, error));
    beams->mirrors =
        beams->hadron[0] && pattern->codes[0] == pattern->codes[1] && beams->energy[0] == beams->energy[1];
    return check_outgoing(beams, error);
}
