#include "host/model/parameters.h"

#include <math.h>
#include <string.h>

#include "host/base/error.h"
#include "host/model/codes.h"
#include "kernels/base/event/limits.h"

#define FROM(least, most) .lowest = (least), .highest = (most)
#define ABOVE(least, most) FROM(least, most), .excludes_lowest = true
#define ONE_OF(...) \
    .type = DIPOLAR_VALUE_CHOICE, .choices = (const char *const[]) { __VA_ARGS__, NULL }

/* A row gives its parameter a flag, a card key, a Python keyword, a line of help and a place in a
 * checkpoint's fingerprint. The default of a new one must keep the results of earlier releases, whose stored
 * runs lack it. The electroweak defaults are MadGraph's. */
/* clang-format off */
static const parameter_row ROWS[] = {
    [DIPOLAR_ALPHA_S] = {{"alpha_s", .help = "the strong coupling (0.118)"},
                         .standard = 0.118, ABOVE(0, 100)},
    [DIPOLAR_KAPPA] = {{"kappa", .help = "the free parameter of the gluon splittings (2/3)"},
                       .standard = 2.0 / 3, FROM(-1e6, 1e6)},
    [DIPOLAR_ALPHA_CUT_FF] = {{"ff", "alpha_cut", .help = "the largest y of an FF dipole (1)"},
                              "the FF alpha cut", .standard = 1, ABOVE(0, 1)},
    [DIPOLAR_ALPHA_CUT_FI] = {{"fi", "alpha_cut", .help = "the largest 1 - x of an FI dipole (1)"},
                              "the FI alpha cut", .standard = 1, ABOVE(0, 1)},
    [DIPOLAR_ALPHA_CUT_IF] = {{"if", "alpha_cut", .help = "the largest z_i of an IF dipole (1)"},
                              "the IF alpha cut", .standard = 1, ABOVE(0, 1)},
    [DIPOLAR_ALPHA_CUT_II] = {{"ii", "alpha_cut", .help = "the largest v of an II dipole (1)"},
                              "the II alpha cut", .standard = 1, ABOVE(0, 1)},
    [DIPOLAR_NF] = {{"nf", .help = "light flavours (the number of massless quarks)", DIPOLAR_VALUE_WHOLE},
                    .standard = NAN, FROM(0, QUARK_FLAVOURS)},
    [DIPOLAR_TOLERANCE] = {{"tolerance", .help = "relative errors up to this in an event are repaired (1e-6)"},
                           "the tolerance", .standard = 1e-6, FROM(0, 1e-2)},
    [DIPOLAR_ALPHA_EM] = {{"alpha_em", "set", .help = "the electromagnetic coupling (1/132.507)"},
                          .standard = 1 / 132.507, ABOVE(0, 1)},
    [DIPOLAR_MZ] = {{"mz", "set", "the mass of the Z in GeV (91.188)", .mass_of = Z_CODE},
                    ABOVE(0, HIGHEST_ENERGY)},
    [DIPOLAR_WZ] = {{"wz", "set", .help = "the width of the Z in GeV (2.441404)"},
                    .standard = 2.441404, FROM(0, HIGHEST_ENERGY)},
    [DIPOLAR_MW] = {{"mw", "set", "the mass of the W in GeV (80.41900244575616)", .mass_of = W_CODE},
                    ABOVE(0, HIGHEST_ENERGY)},
    [DIPOLAR_WW] = {{"ww", "set", .help = "the width of the W in GeV (2.0476)"},
                    .standard = 2.0476, FROM(0, HIGHEST_ENERGY)},
    [DIPOLAR_SIN2W] = {{"sin2w", "set", .help = "the squared sine of the mixing angle (0.22224648578577766)"},
                       .standard = 0.22224648578577766, ABOVE(0, 0.999)},
    [DIPOLAR_AMPLITUDES] = {{"amplitudes", .help = "auto, closed, recursion or none (auto)",
                             ONE_OF("auto", "closed", "none", "recursion")},
                            .standard = DIPOLAR_AMPLITUDES_AUTO},
    [DIPOLAR_NO_S_CHANNEL_W] = {{"no_s_channel_w", .help = "leave out the diagrams with a W in the s-channel",
                                 DIPOLAR_VALUE_FLAG},
                                .standard = false},
};
/* clang-format on */

enum { ROW_COUNT = sizeof ROWS / sizeof *ROWS };
_Static_assert((int)ROW_COUNT <= (int)DIPOLAR_MAX_PARAMETERS, "callers have room for no more");

const parameter_row *dp_parameter_row(int parameter) {
    return parameter >= 0 && parameter < ROW_COUNT ? &ROWS[parameter] : NULL;
}

const dipolar_parameter_info *dipolar_parameter_describe(int parameter) {
    const parameter_row *row = dp_parameter_row(parameter);
    return row ? &row->info : NULL;
}

static bool is_same_word(const char *a, const char *b) { return a && b ? strcmp(a, b) == 0 : a == b; }

int dipolar_parameter_find(const char *group, const char *name) {
    for (int parameter = 0; parameter < ROW_COUNT; parameter++)
        if (is_same_word(ROWS[parameter].info.group, group) && is_same_word(ROWS[parameter].info.name, name))
            return parameter;
    return -1;
}

static dipolar_status check_range(const parameter_row *row, const char *title, double value,
                                  dipolar_error *error) {
    if ((row->excludes_lowest ? value > row->lowest : value >= row->lowest) && value <= row->highest)
        return DIPOLAR_OK;
    return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "%s is %g; it must be %s %g and at most %g", title, value,
                row->excludes_lowest ? "above" : "at least", row->lowest, row->highest);
}

dipolar_status dp_check_parameter(const parameter_row *row, double value, dipolar_error *error) {
    const char *title = row->title ? row->title : row->info.name;
    switch (row->info.type) {
    case DIPOLAR_VALUE_REAL:
        return check_range(row, title, value, error);
    case DIPOLAR_VALUE_WHOLE:
        TRY(check_range(row, title, value, error));
        if (value != floor(value))
            return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "%s is %g; it must be a whole number", title, value);
        break;
    case DIPOLAR_VALUE_FLAG:
        if (value != 0 && value != 1)
            return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "%s is %g; it must be 0 or 1", title, value);
        break;
    case DIPOLAR_VALUE_CHOICE:
        for (int index = 0; row->info.choices[index]; index++)
            if (value == index)
                return DIPOLAR_OK;
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "there is no choice of %s number %.10g", title, value);
    }
    return DIPOLAR_OK;
}
