#include "host/model/options.h"

#include <math.h>
#include <stdlib.h>

#include "host/base/error.h"
#include "host/model/particles.h"
#include "kernels/base/event/limits.h"

dipolar_status dipolar_options_create(dipolar_options **options, dipolar_error *error) {
    return dipolar_options_copy(NULL, options, error);
}

dipolar_status dipolar_options_copy(const dipolar_options *original, dipolar_options **copy,
                                    dipolar_error *error) {
    REQUIRE(copy, error);
    *copy = calloc(1, sizeof **copy);
    if (!*copy)
        return FAIL_MEMORY(error);
    if (original)
        **copy = *original;
    return DIPOLAR_OK;
}

void dipolar_options_destroy(dipolar_options *options) { free(options); }

dipolar_status dipolar_options_set(dipolar_options *options, dipolar_parameter parameter, double value,
                                   dipolar_error *error) {
    REQUIRE(options, error);
    const parameter_row *row = dp_parameter_row((int)parameter);
    if (!row)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "there is no parameter number %d", (int)parameter);
    TRY(dp_check_parameter(row, value, error));
    if (row->info.mass_of)
        return dipolar_options_set_mass(options, row->info.mass_of, value, error);
    if (parameter == DIPOLAR_AMPLITUDES)
        options->provider = (dipolar_provider){0};
    options->parameters[parameter] = value;
    options->is_set[parameter] = true;
    return DIPOLAR_OK;
}

static int count_massless_quarks(const dipolar_options *options) {
    int count = 0;
    for (int quark = 1; quark <= QUARK_FLAVOURS; quark++)
        count += dipolar_options_mass(options, quark) == 0;
    return count;
}

double dipolar_options_get(const dipolar_options *options, dipolar_parameter parameter) {
    const parameter_row *row = dp_parameter_row((int)parameter);
    if (!row)
        return NAN;
    if (row->info.mass_of)
        return dipolar_options_mass(options, row->info.mass_of);
    if (options && options->is_set[parameter])
        return options->parameters[parameter];
    return parameter == DIPOLAR_NF ? count_massless_quarks(options) : row->standard;
}

const char *dipolar_options_caution(const dipolar_options *options) {
    const double ratio = dipolar_options_get(options, DIPOLAR_MW) / dipolar_options_get(options, DIPOLAR_MZ);
    const double sin2w = dipolar_options_get(options, DIPOLAR_SIN2W);
    if (sin2w != dipolar_options_get(NULL, DIPOLAR_SIN2W) || fabs(1 - ratio * ratio - sin2w) < 1e-5)
        return NULL;
    return "mw or mz is changed but sin2w is not, so the couplings keep their default mixing angle; set "
           "sin2w too, "
           "which is 1 - mw^2/mz^2 in the on-shell scheme";
}

/* Where a particle's mass is, or would go. */
static int mass_slot(const dipolar_options *options, int code) {
    int slot = 0;
    while (slot < options->mass_count && options->masses[slot].code != code &&
           -options->masses[slot].code != code)
        slot++;
    return slot;
}

dipolar_status dipolar_options_set_mass(dipolar_options *options, int code, double mass,
                                        dipolar_error *error) {
    REQUIRE(options, error);
    if (!dp_is_particle_code(code))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "%d is not a PDG code", code);
    const dipolar_label label = dipolar_particle_label(code);
    const particle_type type = dp_particle_type(code);
    if (!(mass >= 0 && mass <= HIGHEST_ENERGY))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the mass of %s is %g; it must be from 0 to %g GeV",
                    label.text, mass, HIGHEST_ENERGY);
    if (type == TYPE_GLUON && mass > 0)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the gluon is massless, and cannot have the mass %g",
                    mass);
    if ((type == TYPE_SQUARK || type == TYPE_GLUINO) && mass == 0)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "%s cannot be massless: the method has dipoles for massive squarks and gluinos only",
                    label.text);
    const int slot = mass_slot(options, code);
    if (slot == MOST_MASSES)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "at most %d masses can be set", MOST_MASSES);
    options->masses[slot].code = abs(code);
    options->masses[slot].value = fabs(mass);
    options->mass_count += slot == options->mass_count;
    return DIPOLAR_OK;
}

double dipolar_options_mass(const dipolar_options *options, int code) {
    if (options) {
        const int slot = mass_slot(options, code);
        if (slot < options->mass_count)
            return options->masses[slot].value;
    }
    return dp_default_mass(code);
}

dipolar_status dipolar_options_split_heavy(dipolar_options *options, int code, dipolar_error *error) {
    REQUIRE(options, error);
    if (dp_particle_type(code) != TYPE_QUARK)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "a gluon splits into quarks only, and %s is not one",
                    dipolar_particle_label(code).text);
    options->split_heavy |= 1U << abs(code);
    return DIPOLAR_OK;
}

bool dp_gluon_splits_to(const dipolar_options *options, int quark) {
    return dipolar_options_mass(options, quark) == 0 || (options && (options->split_heavy >> abs(quark) & 1));
}

dipolar_status dipolar_options_exclude_s_channel_w(dipolar_options *options, int excluded,
                                                   dipolar_error *error) {
    return dipolar_options_set(options, DIPOLAR_NO_S_CHANNEL_W, excluded != 0, error);
}

dipolar_status dipolar_options_set_amplitudes(dipolar_options *options, dipolar_amplitudes amplitudes,
                                              dipolar_error *error) {
    return dipolar_options_set(options, DIPOLAR_AMPLITUDES, (int)amplitudes, error);
}

dipolar_status dipolar_options_set_stop(dipolar_options *options, dipolar_stop_function *should_stop,
                                        void *user, dipolar_error *error) {
    REQUIRE(options, error);
    options->should_stop = should_stop;
    options->stop_user = user;
    return DIPOLAR_OK;
}

dipolar_status dp_check_stop(const dipolar_options *options, dipolar_error *error) {
    if (options && options->should_stop && options->should_stop(options->stop_user))
        return FAIL(error, DIPOLAR_ERROR_STOPPED, "stopped during the set-up");
    return DIPOLAR_OK;
}

dipolar_status dipolar_options_set_provider(dipolar_options *options, const dipolar_provider *provider,
                                            dipolar_error *error) {
    REQUIRE(options, error);
    REQUIRE(provider, error);
    dipolar_provider adopted;
    TRY(dp_adopt_struct(&adopted, sizeof adopted, provider, "dipolar_provider", error));
    if (!adopted.born)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "a provider needs a `born` callback");
    options->provider = adopted;
    options->provider_is_on_device = false;
    return DIPOLAR_OK;
}

dipolar_status dipolar_options_set_device_provider(dipolar_options *options, const dipolar_provider *provider,
                                                   dipolar_error *error) {
    TRY(dipolar_options_set_provider(options, provider, error));
    options->provider_is_on_device = true;
    return DIPOLAR_OK;
}
