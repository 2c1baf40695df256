/* A checksum of all that decides a run's results. */
#include <zlib.h>

#include "host/integrator/run/run.h"

static void digest(uint64_t *sum, const void *data, size_t bytes) {
    *sum = (uint64_t)crc32_z((uLong)(*sum >> 32), data, bytes) << 32 |
           adler32_z((uLong)(uint32_t)*sum, data, bytes);
}

static void digest_number(uint64_t *sum, double number) { digest(sum, &number, sizeof number); }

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
                              run->options.excludes_s_channel_w,
                              run->has_loops};
    const uint64_t words[] = {settings->seed,
                              settings->pdf ? dipolar_pdf_describe(settings->pdf)->checksum : 0};
    uint64_t sum = 1;
    digest(&sum, numbers, sizeof numbers);
    digest(&sum, words, sizeof words);
    digest(&sum, &run->beams.pattern, sizeof run->beams.pattern);
    digest(&sum, &run->analysis, sizeof run->analysis);
    for (int parameter = 0; parameter < PARAMETER_COUNT; parameter++)
        digest_number(&sum, dipolar_options_get(&run->options, parameter));
    for (int quark = 1; quark <= QUARK_FLAVOURS; quark++)
        digest_number(&sum, dipolar_options_mass(&run->options, quark));
    for (int n = 0; n < run->integral_count; n++) {
        digest(&sum, run->integrals[n].table->space.legs.mass, sizeof(double[MAX_LEGS]));
        digest_number(&sum, version == 1 ? run->integrals[n].cost : run->integrals[n].blha != NULL);
    }
    return version == 1 ? sum : sum >> MARK_BITS << MARK_BITS | STATE_MARK | (uint64_t)version;
}
