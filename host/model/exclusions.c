#include "host/model/exclusions.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "host/base/error.h"
#include "host/model/options.h"
#include "host/model/particles.h"

static bool is_quark(int code) { return code != 0 && abs(code) <= TOP_CODE; }
static bool is_colourless_boson(int code) { return abs(code) >= PHOTON_CODE && abs(code) <= HIGGS_CODE; }

exclusions dp_exclusions(const dipolar_options *options) {
    exclusions excluded = options ? options->excluded : (exclusions){0};
    if (dipolar_options_get(options, DIPOLAR_NO_S_CHANNEL_W) != 0)
        excluded.s_channel |= W_BITS;
    return excluded;
}

/* The two sides of a colourless line are each gauge invariant, and no soft or collinear parton changes sides.
 * So such a line may be left out anywhere. A quark may only as a resonance. */
static dipolar_status add_particle(uint64_t *set, const char *name, bool is_s_channel, dipolar_error *error) {
    if (strcasecmp(name, "w") == 0) {
        *set |= W_BITS;
        return DIPOLAR_OK;
    }
    int code = 0;
    TRY(dipolar_particle_code(name, &code, error));
    code = dp_antiparticle(dp_antiparticle(code));
    if (!is_colourless_boson(code) && !(is_s_channel && is_quark(code)))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "diagrams with %s cannot be left out%s; name a, z, w+, w- or h, or for the s-channel "
                    "alone a massive quark",
                    name,
                    dp_particle_colour(code) != 1 ? ", since that breaks QCD gauge invariance and the "
                                                    "cancellation of the dipoles"
                                                  : "");
    *set |= PARTICLE_BIT(code) | (is_s_channel ? 0 : PARTICLE_BIT(dp_antiparticle(code)));
    return DIPOLAR_OK;
}

static dipolar_status add_particles(uint64_t *set, const char *names, size_t length, bool is_s_channel,
                                    dipolar_error *error) {
    static const char SEPARATORS[] = " \t\r\n,";
    uint64_t added = 0;
    for (size_t at = strspn(names, SEPARATORS); at < length; at += strspn(names + at, SEPARATORS)) {
        size_t size = strcspn(names + at, SEPARATORS);
        size = size < length - at ? size : length - at;
        char name[48];
        (void)snprintf(name, sizeof name, "%.*s", (int)(size < sizeof name ? size : sizeof name), names + at);
        TRY(add_particle(&added, name, is_s_channel, error));
        at += size;
    }
    if (!added)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "name the particles to leave out, as in 'w+ w-'");
    *set |= added;
    return DIPOLAR_OK;
}

dipolar_status dp_exclude_s_channel(exclusions *excluded, const char *names, size_t length,
                                    dipolar_error *error) {
    return add_particles(&excluded->s_channel, names, length, true, error);
}

dipolar_status dp_exclude_t_channel(exclusions *excluded, const char *names, size_t length,
                                    dipolar_error *error) {
    return add_particles(&excluded->t_channel, names, length, false, error);
}

dipolar_status dipolar_options_exclude_s_channel(dipolar_options *options, const char *particles,
                                                 dipolar_error *error) {
    REQUIRE(options, error);
    REQUIRE(particles, error);
    return dp_exclude_s_channel(&options->excluded, particles, strlen(particles), error);
}

dipolar_status dipolar_options_exclude_t_channel(dipolar_options *options, const char *particles,
                                                 dipolar_error *error) {
    REQUIRE(options, error);
    REQUIRE(particles, error);
    return dp_exclude_t_channel(&options->excluded, particles, strlen(particles), error);
}

dipolar_status dp_check_exclusions(const dipolar_options *options, dipolar_error *error) {
    const uint64_t set = dp_exclusions(options).s_channel;
    for (int code = TOP_CODE; code >= -TOP_CODE; code--)
        if ((set & PARTICLE_BIT(code)) && dipolar_options_mass(options, code) == 0)
            return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                        "%s is massless and so no resonance; leaving it out of the s-channel would "
                        "break QCD gauge invariance and the cancellation of the dipoles",
                        dipolar_particle_name(code));
    return DIPOLAR_OK;
}

static bool has_flavour(const dipolar_process *process, unsigned legs, int code) {
    for (int leg = 0; leg < process->legs; leg++)
        if ((legs >> leg & 1) && process->flavours[leg] == code)
            return true;
    return false;
}

bool dp_excludes_line(exclusions excluded, const dipolar_process *process, unsigned legs, int field) {
    if (!dp_excludes_any(excluded) || abs(field) > HIGGS_CODE)
        return false;
    const unsigned incoming = (1U << process->incoming) - 1;
    if ((legs & incoming) != 0 && (legs & incoming) != incoming)
        return excluded.t_channel & PARTICLE_BIT(field);
    const int particle = legs & incoming ? field : dp_antiparticle(field);
    const unsigned products = legs & incoming ? ~legs : legs;
    /* A quark that is also a leg only radiates, and the dipoles need those diagrams. */
    const bool radiates = is_quark(particle) && has_flavour(process, products | incoming, particle);
    return (excluded.s_channel & PARTICLE_BIT(particle)) && !radiates;
}

static void append(exclusion_text *spelt, const char *first, const char *second) {
    const size_t used = strlen(spelt->text);
    (void)snprintf(spelt->text + used, sizeof spelt->text - used, "%s%s", first, second);
}

static void spell_set(exclusion_text *spelt, const char *key, uint64_t set) {
    if (!set)
        return;
    append(spelt, spelt->text[0] ? " and " : "", key);
    const char *separator = ": [";
    for (int code = HIGGS_CODE; code >= -HIGGS_CODE; code--)
        if (set & PARTICLE_BIT(code)) {
            append(spelt, separator, dipolar_particle_name(code));
            separator = ", ";
        }
    append(spelt, "]", "");
}

exclusion_text dp_spell_exclusions(exclusions excluded) {
    exclusion_text spelt = {""};
    spell_set(&spelt, "no_s_channel", excluded.s_channel);
    spell_set(&spelt, "no_t_channel", excluded.t_channel);
    return spelt;
}
