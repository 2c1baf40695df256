#include "host/amplitudes/removal.h"

#include "host/base/error.h"
#include "host/model/options.h"

dipolar_status dp_find_removal(const dipolar_process *process, const dipolar_options *options,
                               exclusions present, exclusions added, removal *found, dipolar_error *error) {
    *found = REMOVES_NONE;
    if (!dp_excludes_any(added))
        return DIPOLAR_OK;
    int64_t before = 0, after = 0;
    dipolar_status status = dp_count_diagrams(process, options, present, &before, NULL);
    if (status == DIPOLAR_OK)
        status = dp_count_diagrams(process, options, dp_join_exclusions(present, added), &after, NULL);
    if (status == DIPOLAR_ERROR_MEMORY)
        return FAIL_MEMORY(error);
    if (status != DIPOLAR_OK)
        *found = REMOVAL_UNKNOWN;
    else if (after < before)
        *found = after > 0 ? REMOVES_SOME : REMOVES_ALL;
    return DIPOLAR_OK;
}

/* Neither a callback nor BLHA2 has a way to ask for some diagrams only. */
dipolar_status dp_check_outside_removal(const dipolar_process *process, const dipolar_options *options,
                                        dipolar_error *error) {
    removal found = REMOVES_NONE;
    TRY(dp_find_removal(process, options, (exclusions){0}, options->excluded, &found, error));
    if (found == REMOVES_NONE)
        return DIPOLAR_OK;
    return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                "%s %s out diagrams of '%s', which cannot be asked of an outside provider; drop that "
                "setting, and select the diagrams in the provider itself",
                dp_spell_exclusions(options->excluded).text,
                found == REMOVAL_UNKNOWN ? "may leave" : "leaves", process->name);
}

/* DIPOLAR_NO_S_CHANNEL_W was released as a setting that providers may be given. */
static dipolar_status judge_provider(const dipolar_process *process, const dipolar_options *options,
                                     dipolar_error *caution, dipolar_error *error) {
    TRY(dp_check_outside_removal(process, options, error));
    removal found = REMOVES_NONE;
    TRY(dp_find_removal(process, options, (exclusions){0}, dp_exclusions(options), &found, error));
    if (found != REMOVES_NONE)
        dp_describe(caution, DIPOLAR_ERROR_ARGUMENT,
                    "no_s_channel_w does not reach an outside provider, which must leave out those diagrams "
                    "itself");
    return DIPOLAR_OK;
}

static bool has_gluon(const dipolar_process *process) {
    for (int leg = 0; leg < process->legs; leg++)
        if (process->flavours[leg] == GLUON_CODE)
            return true;
    return false;
}

/* Emission from a Born's gluon factorises only by the Ward identity of that Born. The real needs none, since
 * its diagrams without the resonance hold all its limits. `real` is NULL unless `process` is its Born. */
static dipolar_status judge_resonances(const dipolar_process *process, const dipolar_process *real,
                                       const dipolar_options *options, dipolar_error *caution,
                                       dipolar_error *error) {
    exclusions bosons = dp_exclusions(options);
    const exclusions quarks = {.s_channel = bosons.s_channel & QUARK_BITS};
    bosons.s_channel &= ~QUARK_BITS;
    removal found = REMOVES_NONE;
    TRY(dp_find_removal(process, options, bosons, quarks, &found, error));
    if (found != REMOVES_SOME)
        return DIPOLAR_OK;
    if (real && has_gluon(process))
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT,
                    "%s breaks the QCD gauge invariance of the Born '%s', so the dipoles of '%s' would not "
                    "cancel its limits; a quark can be left out only as a resonance that such Borns lack",
                    dp_spell_exclusions(quarks).text, process->name, real->name);
    dp_describe(caution, DIPOLAR_ERROR_ARGUMENT,
                "%s removes resonant diagrams, which breaks QCD gauge invariance; the result is that of "
                "diagram removal with gluons that are transverse in the partons' centre-of-mass frame",
                dp_spell_exclusions(quarks).text);
    return DIPOLAR_OK;
}

dipolar_status dp_judge_removal(const amplitude_request *wanted, int count, const dipolar_options *options,
                                dipolar_error *caution, dipolar_error *error) {
    TRY(dp_check_exclusions(options, error));
    const dipolar_process *real = wanted[count - 1].with_correlators ? NULL : wanted[count - 1].process;
    for (int n = 0; n < count; n++) {
        const dipolar_process *process = wanted[n].process;
        if (dp_has_provider(options))
            TRY(judge_provider(process, options, caution, error));
        else if (dipolar_options_get(options, DIPOLAR_AMPLITUDES) != DIPOLAR_AMPLITUDES_NONE)
            TRY(judge_resonances(process, process == real ? NULL : real, options, caution, error));
    }
    return DIPOLAR_OK;
}
