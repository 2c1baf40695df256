#include "olp_parameters.h"

#include <math.h>
#include <string.h>

enum { UNKNOWN_TO_GOSAM = 0, TAKEN = 1, UNKNOWN_TO_OPENLOOPS = 2, IGNORED_BY_GOSAM = -1, G_MU_SCHEME = 1 };

static olp_model given = {.alpha = 1 / 137.036, .light_flavours = 5};
static double scheme = G_MU_SCHEME, uses_complex_masses = 1, scale = 100, bottom_mass;

static bool take(const char *name, double value, const char *known, double *parameter) {
    const bool is_known = strcmp(name, known) == 0;
    if (is_known)
        *parameter = value;
    return is_known;
}

static bool take_common(const char *name, double value) {
    return take(name, value, "alpha", &given.alpha) || take(name, value, "mass(23)", &given.mz) ||
           take(name, value, "width(23)", &given.wz) || take(name, value, "mass(24)", &given.mw) ||
           take(name, value, "width(24)", &given.ww) || take(name, value, "mass(5)", &bottom_mass) ||
           strncmp(name, "mass(", strlen("mass(")) == 0;
}

int olp_set_online(const char *name, double value) {
    if (strcmp(name, "sw2") == 0 || (strcmp(name, "alpha") == 0 && scheme == G_MU_SCHEME))
        return TAKEN;
    const bool is_taken = take_common(name, value) || take(name, value, "alphas", &given.alpha_s) ||
                          take(name, value, "ew_scheme", &scheme) || take(name, value, "mu", &scale) ||
                          take(name, value, "use_cms", &uses_complex_masses);
    return is_taken ? TAKEN : UNKNOWN_TO_OPENLOOPS;
}

olp_model olp_online_model(void) {
    olp_model model = given;
    model.has_complex_masses = uses_complex_masses != 0;
    model.light_flavours = bottom_mass > 0 ? 4 : 5;
    if (scheme == G_MU_SCHEME)
        model.alpha = sqrt(2) / acos(-1) * 1.16637e-5 * pow(given.mw, 2) * (1 - pow(given.mw / given.mz, 2));
    return model;
}

double olp_online_scale(void) { return scale; }

int olp_set_offline(const char *zero, const char *name, double value) {
    if (strcmp(name, "sw2") == 0)
        return IGNORED_BY_GOSAM;
    if (strstr(zero, name))
        return UNKNOWN_TO_GOSAM;
    const bool is_taken = take_common(name, value) || take(name, value, "alphaS", &given.alpha_s) ||
                          take(name, value, "Nf", &given.light_flavours) || strcmp(name, "mBMS") == 0;
    return is_taken ? TAKEN : UNKNOWN_TO_GOSAM;
}

olp_model olp_offline_model(void) {
#ifdef NAMELESS
    given.light_flavours = bottom_mass > 0 ? 4 : 5;
#endif
    return given;
}
