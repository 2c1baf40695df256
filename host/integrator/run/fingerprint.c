/* A checksum of all that decides a run's results. Released states carry it, so for the settings that a
 * release could have it must never change: what is newer enters only where it differs from its default. */
#include <string.h>
#include <zlib.h>

#include "host/integrator/run/run.h"

/* Versions 1 and 2 know the parameters before FIRST_LATER_PARAMETER. They digest those up to DIPOLAR_SIN2W in
 * a row, and leave out the choice of amplitudes. */
enum { FIRST_LATER_PARAMETER = DIPOLAR_NO_S_CHANNEL_W + 1 };

_Static_assert(sizeof(dipolar_run_settings) == 184, "if the new setting decides results, digest it below");
_Static_assert(
    sizeof(analysis_table) == 36848 && sizeof(flavour_list) == 88,
    "released fingerprints digest these bytes; digest a new member apart, and only where it is used");

static void digest(uint64_t *sum, const void *data, size_t bytes) {
    *sum = (uint64_t)crc32_z((uLong)(*sum >> 32), data, bytes) << 32 |
           adler32_z((uLong)(uint32_t)*sum, data, bytes);
}

static void digest_number(uint64_t *sum, double number) { digest(sum, &number, sizeof number); }

static void digest_options(uint64_t *sum, const dipolar_options *options) {
    const dipolar_parameter_info *info = NULL;
    for (int parameter = 0; (info = dipolar_parameter_describe(parameter)); parameter++) {
        const double value = dipolar_options_get(options, (dipolar_parameter)parameter);
        const bool is_new = parameter >= FIRST_LATER_PARAMETER &&
                            value != dipolar_options_get(NULL, (dipolar_parameter)parameter);
        if (is_new)
            digest(sum, info->name, strlen(info->name));
        if (is_new || parameter <= DIPOLAR_SIN2W)
            digest_number(sum, value);
    }
    for (int quark = 1; quark <= QUARK_FLAVOURS; quark++)
        digest_number(sum, dipolar_options_mass(options, quark));
    if (dp_excludes_any(options->excluded))
        digest(sum, &options->excluded, sizeof options->excluded);
}

/* Structs are left out where they have padding. */
uint64_t dp_fingerprint(const dipolar_run *run, int version) {
    const dipolar_run_settings *settings = &run->settings;
    const double numbers[] = {version,
                              run->beams.energy[0],
                              run->beams.energy[1],
                              settings->alpha_s,
                              settings->vary_scales != 0,
                              settings->smearing,
                              settings->parts,
                              settings->initial_states,
                              settings->scheme,
                              settings->precision,
                              (double)settings->events,
                              settings->analyse != NULL,
                              run->options.split_heavy,
                              dipolar_options_get(&run->options, DIPOLAR_NO_S_CHANNEL_W),
                              run->has_loops};
    const uint64_t words[] = {settings->seed,
                              settings->pdf ? dipolar_pdf_describe(settings->pdf)->checksum : 0};
    uint64_t sum = 1;
    digest(&sum, numbers, sizeof numbers);
    digest(&sum, words, sizeof words);
    digest(&sum, &run->beams.pattern, sizeof run->beams.pattern);
    digest(&sum, &run->analysis, sizeof run->analysis);
    digest_options(&sum, &run->options);
    for (int n = 0; n < run->integral_count; n++) {
        digest(&sum, run->integrals[n].table->space.legs.mass, sizeof(double[MAX_LEGS]));
        digest_number(&sum, version == 1 ? run->integrals[n].cost : run->integrals[n].blha != NULL);
    }
    return version == 1 ? sum : sum >> MARK_BITS << MARK_BITS | STATE_MARK | (uint64_t)version;
}
