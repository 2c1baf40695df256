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
