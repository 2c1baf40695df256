#include "host/model/misspelt.h"

#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <strings.h>

#include "dipolar/options.h"
#include "host/base/error.h"
#include "host/base/nearest.h"
#include "host/model/codes.h"

/* Each row has the names of other programs and of papers, between blanks, and then ours. */
static const char *const OTHER_NAMES[][2] = {
    {"top", "t"},
    {"tbar tx t_bar antitop topbar top~", "t~"},
    {"bottom", "b"},
    {"bbar bx b_bar", "b~"},
    {"charm", "c"},
    {"cbar cb cx", "c~"},
    {"sbar sb sx", "s~"},
    {"ubar ub ux", "u~"},
    {"dbar db dx", "d~"},
    {"gluon glu", "g"},
    {"gamma photon gam", "a"},
    {"z0", "z"},
    {"w wp wm", "w+ or w-"},
    {"higgs h0", "h"},
    {"e electron", "e- or e+"},
    {"positron", "e+"},
    {"mu muon m+ m-", "mu- or mu+"},
    {"tau ta tau+ tau-", "ta- or ta+"},
    {"nu v nue nu_e nu~ nubar nue~ nu_e~ nu_ebar vebar", "ve or ve~"},
    {"numu nu_mu vmu numu~ nu_mu~ vmu~", "vm or vm~"},
    {"nutau nu_tau vtau", "vt or vt~"},
    {"proton p+", "p"},
    {"pbar ap p- antiproton", "p~"},
    {"jet jets", "j"},
    {"q q~ qbar", "a flavour, such as u or u~; a run takes p and j for all partons"},
    {"l l+ l- ell+ ell- vl vl~", "one flavour of lepton, such as e+, e-, ve or ve~, and add up the flavours"},
};

/* The length of the longest name of the Standard Model, or of a run, that the text begins with. */
static size_t leading_name(const char *text) {
    size_t longest = strncasecmp(text, "p~", 2) == 0 ? 2 : *text && strchr("pPjJ", *text);
    for (int code = -HIGGS_CODE; code <= HIGGS_CODE; code++) {
        const char *name = dipolar_particle_name(code);
        if (name && strlen(name) > longest && strncasecmp(text, name, strlen(name)) == 0)
            longest = strlen(name);
    }
    return longest;
}

/* "tt~" becomes "t t~". Letters alone spell too many words by chance, unless they are few. */
static bool split_names(const char *text, char *spaced, size_t size) {
    if (strlen(text) > 3 && !strpbrk(text, "~+-"))
        return false;
    size_t used = 0;
    for (size_t length = 0; (length = leading_name(text)) > 0 && used < size; text += length)
        used += (size_t)snprintf(spaced + used, size - used, "%s%.*s", used ? " " : "", (int)length, text);
    return !*text && used < size && strchr(spaced, ' ');
}

dipolar_status dp_refuse_particle_name(const char *name, dipolar_error *error) {
    if (*name && leading_name(name) == strlen(name))
        return FAIL(error, DIPOLAR_ERROR_PROCESS,
                    "'%s' stands for several partons, and only the process of a run may have it; name one, "
                    "such as g or u",
                    name);
    char spaced[64] = "";
    const char *ours = find_advice(OTHER_NAMES, sizeof OTHER_NAMES / sizeof *OTHER_NAMES, name);
    if (ours)
        return FAIL(error, DIPOLAR_ERROR_PROCESS, "unknown particle '%s'; write %s", name, ours);
    if (split_names(name, spaced, sizeof spaced))
        return FAIL(error, DIPOLAR_ERROR_PROCESS, "unknown particle '%s'; put blanks between particles: '%s'",
                    name, spaced);
    return FAIL(error, DIPOLAR_ERROR_PROCESS,
                "unknown particle '%.40s'; use a MadGraph name (g, u, t~, e+, go) or a PDG code", name);
}
