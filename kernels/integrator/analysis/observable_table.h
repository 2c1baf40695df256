/* The table of observables. Each row has its formula in observables.h, and the compiler asks for a missing
 * one. A new row goes at the end, since a checkpoint's fingerprint holds the rows' numbers. */
#ifndef DIPOLAR_KERNELS_INTEGRATOR_ANALYSIS_OBSERVABLE_TABLE_H
#define DIPOLAR_KERNELS_INTEGRATOR_ANALYSIS_OBSERVABLE_TABLE_H

/* What stands between an observable's brackets: any particles or jets, whose momenta are added; two of them;
 * or nothing, and then there are no brackets. */
typedef enum observable_subject { OF_SUM, OF_PAIR, OF_EVENT } observable_subject;

/* What a run must have for an observable to be defined and infrared safe. */
typedef enum observable_need {
    NEEDS_NOTHING,
    NEEDS_JETS,
    NEEDS_DURHAM_JETS,
    NEEDS_LEPTON_BEAMS,
    NEEDS_SCATTERED_LEPTON
} observable_need;

/* ROW(kind, name in a card, symbol in a figure, power of GeV, is odd in z, subject, need)
 */
/* clang-format off */
#define OBSERVABLE_TABLE(ROW)                                                                                \
    ROW(OBSERVABLE_PT,           "pt",        "p_{T}",           1, false, OF_SUM,   NEEDS_NOTHING)          \
    ROW(OBSERVABLE_MT,           "mt",        "m_{T}",           1, false, OF_SUM,   NEEDS_NOTHING)          \
    ROW(OBSERVABLE_MASS,         "m",         "m",               1, false, OF_SUM,   NEEDS_NOTHING)          \
    ROW(OBSERVABLE_ENERGY,       "e",         "E",               1, false, OF_SUM,   NEEDS_NOTHING)          \
    ROW(OBSERVABLE_RAPIDITY,     "y",         "y",               0, true,  OF_SUM,   NEEDS_NOTHING)          \
    ROW(OBSERVABLE_ABS_RAPIDITY, "abs_y",     "|y|",             0, false, OF_SUM,   NEEDS_NOTHING)          \
    ROW(OBSERVABLE_ETA,          "eta",       "\u03b7",          0, true,  OF_SUM,   NEEDS_NOTHING)          \
    ROW(OBSERVABLE_ABS_ETA,      "abs_eta",   "|\u03b7|",        0, false, OF_SUM,   NEEDS_NOTHING)          \
    ROW(OBSERVABLE_COS_THETA,    "cos_theta", "cos\u2009\u03b8", 0, true,  OF_SUM,   NEEDS_NOTHING)          \
    ROW(OBSERVABLE_DELTA_Y,      "delta_y",   "\u0394y",         0, true,  OF_PAIR,  NEEDS_NOTHING)          \
    ROW(OBSERVABLE_DELTA_PHI,    "delta_phi", "\u0394\u03c6",    0, false, OF_PAIR,  NEEDS_NOTHING)          \
    ROW(OBSERVABLE_DELTA_R,      "delta_r",   "\u0394R",         0, false, OF_PAIR,  NEEDS_NOTHING)          \
    ROW(OBSERVABLE_HT,           "ht",        "H_{T}",           1, false, OF_EVENT, NEEDS_NOTHING)          \
    ROW(OBSERVABLE_THRUST,       "thrust",    "T",               0, false, OF_EVENT, NEEDS_LEPTON_BEAMS)     \
    ROW(OBSERVABLE_JET_COUNT,    "njets",     "N_{jets}",        0, false, OF_EVENT, NEEDS_JETS)             \
    ROW(OBSERVABLE_Y23,          "y23",       "y_{23}",          0, false, OF_EVENT, NEEDS_DURHAM_JETS)      \
    ROW(OBSERVABLE_Y34,          "y34",       "y_{34}",          0, false, OF_EVENT, NEEDS_DURHAM_JETS)      \
    ROW(OBSERVABLE_DIS_X,        "x",         "x",               0, false, OF_EVENT, NEEDS_SCATTERED_LEPTON) \
    ROW(OBSERVABLE_DIS_Y,        "y",         "y",               0, false, OF_EVENT, NEEDS_SCATTERED_LEPTON) \
    ROW(OBSERVABLE_DIS_Q2,       "q2",        "Q^{2}",           2, false, OF_EVENT, NEEDS_SCATTERED_LEPTON) \
    ROW(OBSERVABLE_DIS_Q,        "q",         "Q",               1, false, OF_EVENT, NEEDS_SCATTERED_LEPTON)
/* clang-format on */

#define KIND_OF_ROW(kind, ...) kind,
typedef enum observable_kind { OBSERVABLE_TABLE(KIND_OF_ROW) } observable_kind;
#undef KIND_OF_ROW

#endif
