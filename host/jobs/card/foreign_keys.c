/* What users of MadGraph, MCFM and Sherpa may call a setting. No spelling is near enough to find these. */
#include "host/base/nearest.h"
#include "host/jobs/card/card.h"

/* Each row has their keys, between blanks, and then how it is written here. */
static const char *const FOREIGN[][2] = {
    {"generate nproc proc processes beams beam1 beam2 lpp1 lpp2 ih1 ih2", "process: p p > t t~"},
    {"energy ecm ecms e_cms com_energy", "sqrt_s: 13000"},
    {"ebeam ebeam1 ebeam2", "beam_energies: [6500, 6500]"},
    {"lhaid lhapdf lhapdfset pdlabel", "pdf: CT18NNLO, by the set's name"},
    {"scale scales renscale facscale dynamicscale dynamical_scale_choice fixed_ren_scale fixed_fac_scale "
     "mur_ref_fixed muf_ref_fixed mu",
     "mu_r: 173 or mu_r: ht/2, and likewise mu_f"},
    {"order nlo lo", "parts: born for LO; NLO is the default"},
    {"mt mtop top_mass mb mbottom mc mh hmass", "masses: {t: 173, b: 0}"},
    {"maxjetflavor", "masses: {b: 0} for five flavours"},
    {"ptj etaj drjj jetalgo jetradius algorithm radius pt_min ptjetmin rcutjet",
     "jets: {algorithm: anti-kt, radius: 0.4, pt_min: 30} with cuts: [njets >= 1]"},
    {"ptl etal mmll mll m34min m34max", "cuts: [m(e+ e-) > 60, pt(e-) > 20]"},
    {"req_acc req_acc_fo accuracy", "precision: 1e-3"},
    {"ncall ncall1 ncall2 npoints points", "events: 1e6"},
};

dipolar_status dp_refuse_foreign_keys(const node *root, dipolar_error *error) {
    FOR_EACH (given, root) {
        const node place = {.source = given->source, .line = given->line, .parent = given->parent};
        if (dipolar_parameter_find("set", given->key) >= 0)
            return FAIL_NODE(given, error, "this belongs under the key 'set', as set.%s", given->key);
        const char *ours = find_advice(FOREIGN, sizeof FOREIGN / sizeof *FOREIGN, given->key);
        if (ours)
            return FAIL_NODE(&place, error, "unknown key '%s'; write, for example, %s", given->key, ours);
    }
    return DIPOLAR_OK;
}
