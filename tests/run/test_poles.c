/* Cards with and without a finite cross section. Each verdict follows from the propagators and the cuts, by
 * the argument that stands beside it. */
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "tests/run/support.h"

/* The keys are lines of a card, and the cuts the inside of its list. */
typedef struct setup {
    const char *process, *keys, *cuts;
    const char *words; /* of the refusal or of the note; NULL for neither */
} setup;

#define LHC "sqrt_s: 13000\npdf: toy\nmasses: {b: 0}\n"
#define LHC_4F "sqrt_s: 13000\npdf: toy\n"
#define HERA "beam_energies: [27.5, 920]\npdf: toy\n"
#define LEP "sqrt_s: 91.2\n"
#define ILC "sqrt_s: 500\n"
#define LO "parts: born\n"
#define JETS "jets: {algorithm: anti-kt, radius: 0.4, pt_min: 30}\n"
#define CENTRAL_JETS "jets: {algorithm: anti-kt, radius: 0.4, pt_min: 30, rapidity_max: 2.5}\n"
#define HEAVY_JETS "jets: {algorithm: anti-kt, radius: 0.4, pt_min: 30, with_heavy: true}\n"
#define DURHAM(y_cut) "jets: {algorithm: durham, y_cut: " #y_cut "}\n"
#define SHAPES "jets: {algorithm: durham}\n"
#define Z_PEAK "66 < m(e+ e-) < 116"

/* Under the sanitizers, a sample of the long tables reaches the same code. */
#ifdef __SANITIZE_ADDRESS__
enum { STRIDE = 5 };
#else
enum { STRIDE = 1 };
#endif

typedef struct outcome {
    dipolar_error error;
    char note[DIPOLAR_MESSAGE_SIZE]; /* on a resonance */
} outcome;

static outcome outcome_of(const setup *tried) {
    (void)toy_pdf();
    char text[2048];
    (void)snprintf(text, sizeof text, "process: %s\n%scuts: [%s]\nbackend: simd\nthreads: 1\nbatch: 64\n",
                   tried->process, tried->keys, tried->cuts);
    dipolar_card *parsed = NULL;
    assert_succeeds(dipolar_card_parse(text, &parsed, &error));
    outcome found = {{DIPOLAR_OK, ""}, ""};
    dipolar_job *job = NULL;
    if (dipolar_job_create(parsed, NULL, &job, &found.error) == DIPOLAR_OK) {
        const dipolar_run_results *results = dipolar_job_describe(job)->results;
        for (int n = 0; n < results->note_count; n++)
            if (strstr(results->notes[n], "resonant"))
                (void)snprintf(found.note, sizeof found.note, "%s", results->notes[n]);
    }
    dipolar_job_destroy(job);
    dipolar_card_destroy(parsed);
    return found;
}

/* Gives what the card has after following the advice at the end of a message, "add KEY: ... and KEY: ...". */
static outcome outcome_with_advice(const setup *tried, const char *message) {
    const char *advice = strstr(message, " add ");
    if (!advice)
        FAIL_TEST("no keys are advised in: %s", message);
    char keys[1024], cuts[512];
    (void)snprintf(cuts, sizeof cuts, "%s", tried->cuts);
    (void)snprintf(keys, sizeof keys, "%s", tried->keys);
    for (const char *key = advice; key && strncmp(key, ";", 1) != 0 && *key; key += strcspn(key, "]}") + 1) {
        key += strlen(" and ");
        const int name = (int)strcspn(key, ":") + 1, length = (int)strcspn(key, "]}") + 1;
        char start[32];
        (void)snprintf(start, sizeof start, "\n%.*s", name, key);
        char *earlier = strstr(keys, start);
        if (earlier)
            earlier[1] = '#';
        if (strncmp(key, "cuts:", 5) == 0)
            (void)snprintf(cuts, sizeof cuts, "%s%s%.*s", tried->cuts, tried->cuts[0] ? ", " : "",
                           length - name - 3, key + name + 2);
        else
            (void)snprintf(keys + strlen(keys), sizeof keys - strlen(keys), "%.*s\n", length, key);
    }
    return outcome_of(&(setup){tried->process, keys, cuts, NULL});
}

static outcome refusal_of(const setup *tried) {
    const outcome found = outcome_of(tried);
    const char *message = found.error.message;
    if (found.error.status != DIPOLAR_ERROR_PROCESS || !strstr(message, "no finite cross section") ||
        !strstr(message, tried->process) || !strstr(message, tried->words))
        FAIL_TEST("%s with [%s] lacks '%s': %s", tried->process, tried->cuts, tried->words, message);
    return found;
}

static void assert_cured_by_advice(const setup *cases, size_t count) {
    for (size_t n = 0; n < count; n += STRIDE) {
        const setup *tried = &cases[n];
        const outcome refused = refusal_of(tried), after = outcome_with_advice(tried, refused.error.message);
        if (after.error.status != DIPOLAR_OK)
            FAIL_TEST("after '%s': %s", refused.error.message, after.error.message);
    }
}

static void assert_finite(const setup *cases, size_t count) {
    for (size_t n = 0; n < count; n += STRIDE) {
        const setup *tried = &cases[n];
        const outcome found = outcome_of(tried);
        if (found.error.status != DIPOLAR_OK || found.note[0])
            FAIL_TEST("%s with [%s]: %s%s", tried->process, tried->cuts, found.error.message, found.note);
    }
}

static void photon_poles_are_refused(void **state) {
    (void)state;
    static const char PAIR[] = "the photon can be on shell, with m(e+ e-) -> 0";
    static const char Q2[] = "the photon can be on shell, with q2 -> 0";
    static const setup CASES[] = {
        /* Both partons are soft. */
        {"p p > e+ e-", LHC, "", PAIR},
        {"p p > e+ e-", LHC, "abs_eta(e+) < 2.5, abs_eta(e-) < 2.5", PAIR},
        {"p p > e+ e-", LHC, "m(e+ e-) < 0.5", PAIR},
        {"p p > e+ e-", LHC, "delta_r(e+ e-) > 4, 4.4 < y(e+ e-) < 4.401", PAIR},
        {"p p > e+ e-", LHC "no_s_channel: [z]\n", "pt(e+) < 100", PAIR},
        /* One is, and the leptons go along the other's beam. */
        {"p p > e+ e-", LHC, "e(e+) > 3000, e(e-) > 3000", PAIR},
        {"p p > e+ e-", LHC, "e(e+) > 100, cos_theta(e+) < 0", PAIR},
        {"p p~ > e+ e-", LHC, "e(e+) > 100, cos_theta(e+) > 0", PAIR},
        /* The leptons are collinear, and recoil against the jet. */
        {"p p > e+ e- j", LHC LO, "pt(e+ e-) > 30", PAIR},
        {"p p > e+ e- j", LHC LO JETS, "njets >= 1, pt(e+) > 25, pt(e-) > 25", PAIR},
        {"p p > e+ e- j", LHC LO JETS, "pt(j1) > 6000, 0.2 < y(j1) < 0.21", PAIR},
        {"p p > e+ e- j", LHC, "", PAIR},
        /* They are soft, or along a beam, and yet apart. */
        {"p p > e+ e- t t~", LHC LO, "delta_r(e+ e-) > 0.4", PAIR},
        {"p p > e+ e- j j", LHC LO JETS, "njets >= 2, delta_r(e+ e-) > 0.4, e(e+) > 50",
         "collinear to a beam"},
        /* Q^2 = x y s vanishes with x or with y. */
        {"e- p > e- j", HERA, "", Q2},
        {"e- p > e- j", HERA, "x > 0.01", Q2},
        {"e- p > e- j", HERA, "0.3 < x < 0.301, y < 0.5", Q2},
        {"e- p > e- j", HERA, "0.1 < y < 0.9", Q2},
        {"e- p > e- j", HERA, "e(e-) > 10", Q2},
        {"p e+ > e+ j", "beam_energies: [920, 27.5]\npdf: toy\n", "0.5 < y < 0.5001, q2 < 1", Q2},
        {"e- p > e- b b~", HERA, "0.2 < y < 0.8, pt(b) > 5", Q2},
        {"e- p > e- j j", HERA LO JETS, "njets >= 2", Q2},
        {"e- p > e- j j", HERA LO, "", Q2},
    };
    assert_cured_by_advice(CASES, COUNT_OF(CASES));
}

static void soft_and_collinear_partons_are_refused(void **state) {
    (void)state;
    static const char SOFT[] = "a parton can be soft", BEAM[] = "a parton can be collinear to a beam";
    static const setup CASES[] = {
        {"p p > e+ e- j", LHC, "pt(e+) > 25, pt(e-) > 25, " Z_PEAK, SOFT},
        {"p p > e+ e- j", LHC LO JETS, Z_PEAK, SOFT}, /* Defining jets cuts nothing. */
        {"p p > e+ e- j", LHC LO, Z_PEAK ", pt(e+ e-) < 30", SOFT},
        {"p p > e+ ve j", LHC LO, "pt(e+) > 25, pt(ve) > 25", SOFT},
        {"p p > t t~ j", LHC LO HEAVY_JETS, "njets >= 1", SOFT}, /* The tops are the jets. */
        {"p p > t t~ j", LHC LO HEAVY_JETS, "pt(j2) > 200", SOFT},
        {"p p > t t~ j", LHC LO, "ht > 2000", SOFT},
        {"p p > t1 t1~ j", LHC LO, "", SOFT},
        {"e+ e- > t t~ j", ILC, "m(t t~) > 400", SOFT},
        {"e+ e- > b b~ j", LEP DURHAM(0.02), "njets >= 2", SOFT},
        {"e+ e- > j j j", LEP, "", SOFT},
        {"e+ e- > j j j", LEP LO, "thrust > 0.9", SOFT},
        {"e+ e- > j j j", LEP LO SHAPES, "y23 < 0.1", SOFT},
        {"e+ e- > j j j j", LEP LO, "thrust < 0.8", SOFT},
        {"e+ e- > j j j j", LEP LO DURHAM(0.01), "njets >= 3", SOFT},
        {"p p > j j j", LHC LO JETS, "njets >= 2", SOFT},
        {"p p > e+ ve j j", LHC LO, "pt(e+ ve) > 100", SOFT},
        {"p p > t j j", LHC LO JETS, "njets >= 1", SOFT},
        /* In the laboratory the struck quark is a jet. */
        {"e- p > e- j j", HERA LO JETS, "q2 > 100, njets >= 1", SOFT},
        /* Dijets diverge as pT or their mass goes to 0. */
        {"p p > j j", LHC LO, "", BEAM},
        {"p p > j j", LHC LO JETS, "", BEAM},
        {"p p > j j", LHC LO, "ht < 100", BEAM},
        /* A massless b is a parton like any other. */
        {"p p > b b~", LHC LO, "", BEAM},
        {"g g > u u~", LHC LO, "", BEAM},
        /* The quark of qg -> Zq is integrable when it is soft, but not along the gluon. */
        {"p p > e+ e- j", LHC LO "initial_states: qg\n", Z_PEAK, BEAM},
    };
    assert_cured_by_advice(CASES, COUNT_OF(CASES));
}

static void narrow_cuts_hide_no_pole(void **state) {
    (void)state;
    static const char SOFT[] = "a parton can be soft";
    static const setup CASES[] = {
        {"p p > e+ e- j", LHC LO, "91.1 < m(e+ e-) < 91.100001", SOFT},
        {"p p > e+ e- j", LHC LO, Z_PEAK ", 4.4 < eta(e+) < 4.41, 4.4 < eta(e-) < 4.41", SOFT},
        {"p p > e+ e- j", LHC LO, Z_PEAK ", -4.41 < eta(e+) < -4.4, -4.41 < eta(e-) < -4.4", SOFT},
        {"p p > e+ e- j", LHC LO, "m(e+ e-) > 12000, pt(e+) > 5900", SOFT},
        {"p p > t t~ j", LHC LO, "pt(t) > 6000", SOFT},
        {"p p > t t~ j", LHC LO, "346 < m(t t~) < 346.01, 3.5 < y(t t~) < 3.51", SOFT},
        {"p p > t t~ j", LHC LO, "500 < pt(t) < 500.1, 1 < y(t) < 1.001, -2.001 < y(t~) < -2", SOFT},
        {"p p > j j j", LHC LO CENTRAL_JETS, "m(j1 j2) > 12000, 2 < y(j1) < 2.1", SOFT},
        {"p p > e+ ve j j", LHC LO CENTRAL_JETS,
         "pt(j1) > 2000, 80 < m(e+ ve) < 80.01, 1 < y(j1) < 1.01, pt(e+) > 1500, pt(ve) > 400", SOFT},
        {"p p > e+ ve j j j", LHC LO "jets: {algorithm: anti-kt, radius: 0.2, pt_min: 30}\n", "m(j1) > 50",
         SOFT},
        {"e- p > e- j j", HERA LO, "1000 < q2 < 1001, 0.1 < x < 0.1001", SOFT},
        {"e+ e- > j j j j", LEP LO SHAPES, "0.33 < y23 < 0.34", SOFT},
        /* Only one of two mirror images passes: the quark is along the gluon, which the pair moves against.
         */
        {"p p > e+ e- j", LHC LO "initial_states: qg\n", Z_PEAK ", y(e+ e-) > 4.9", "collinear to a beam"},
        {"p p > e+ e- j", LHC LO "initial_states: qg\n", Z_PEAK ", y(e+ e-) < -4.9", "collinear to a beam"},
    };
    for (size_t n = 0; n < COUNT_OF(CASES); n += STRIDE)
        (void)refusal_of(&CASES[n]);
}

static void poles_that_only_the_real_reaches_are_refused(void **state) {
    (void)state;
    static const char PAIR[] = "at NLO: the photon can be on shell, with m(e+ e-) -> 0";
    static const setup CASES[] = {
        /* Collinear leptons recoil against the real's parton. */
        {"p p > e+ e-", LHC, "pt(e+) > 25, pt(e-) > 25", PAIR},
        {"p p > e+ e-", LHC, "pt(e+ e-) > 30", PAIR},
        {"p p > e+ e-", LHC "parts: real\n", "ht > 50", PAIR},
        /* Two jets balance each other, and the lepton goes straight on. */
        {"e- p > e- j", HERA JETS, "njets >= 1", "at NLO: the photon can be on shell, with q2 -> 0"},
        /* Two jets balance each other, and the leptons are soft. */
        {"p p > e+ e- j", LHC JETS, "njets >= 1, delta_r(e+ e-) > 0.4", PAIR},
    };
    assert_cured_by_advice(CASES, COUNT_OF(CASES));
}

static void cuts_that_part_events_from_counter_events_are_refused(void **state) {
    (void)state;
    static const setup UNSAFE[] = {
        /* Any gluon takes the event off the Born's value. */
        {"e+ e- > j j", LEP, "thrust >= 1", "the cut on thrust is not infrared safe"},
        {"e+ e- > t t~", ILC, "pt(t) > 10, e(t) > 250", "the cut on e(t) is not"},
        {"e+ e- > b b~", LEP SHAPES, "y23 = 0", "the cut on y23 is not"},
        {"p p > e+ e-", LHC, Z_PEAK ", pt(e+ e-) = 0", "the cut on pt(e+ e-) is not"},
        /* The softest gluon gives the pair a direction. */
        {"e+ e- > t t~", ILC, "cos_theta(t t~) > 0.5", "the cut on cos_theta(t t~) is not"},
    };
    for (size_t n = 0; n < COUNT_OF(UNSAFE); n++)
        (void)refusal_of(&UNSAFE[n]);
    static const setup SAFE[] = {
        {"e+ e- > j j", LEP LO, "thrust >= 1", NULL},
        {"e+ e- > j j", LEP, "0.999999 < thrust <= 1", NULL},
        {"e+ e- > t t~", ILC, "e(t) < 250", NULL},
        {"p p > e+ e-", LHC, Z_PEAK ", pt(e+ e-) < 0.001", NULL},
        {"p p > e+ e-", LHC, Z_PEAK ", pt(e+ e-) > 0.001", NULL},
        {"p p > e+ e-", LHC, Z_PEAK ", abs_eta(e+ e-) < 5", NULL},
        {"p p > e+ e-", LHC, Z_PEAK ", abs_eta(e+ e-) > 5", NULL},
        {"p p > e+ e-", LHC, "91 < m(e+ e-) < 91.00001, delta_phi(e+ e-) > 3.1415", NULL},
        {"p p > t t~", LHC JETS, "njets = 0", NULL},
    };
    assert_finite(SAFE, COUNT_OF(SAFE));
}

static void resonances_without_width_are_refused(void **state) {
    (void)state;
    static const char W[] = "a W without width can be on shell", Z[] = "a Z without width can be on shell";
    static const char TOP[] = "a top without width can be on shell";
    static const setup CASES[] = {
        {"p p > e+ ve", LHC "set: {ww: 0}\n", "", W},
        {"p p > e- ve~", LHC "set: {ww: 0}\n", "pt(e-) > 40.2, 2 < eta(e-) < 2.01", W},
        {"p p > e+ ve", LHC "set: {ww: 0}\n", "m(e+ ve) > 80.419", W},
        {"p p > e+ e-", LHC "set: {wz: 0}\n", Z_PEAK, Z},
        {"p p > e+ e-", LHC "set: {wz: 0}\namplitudes: recursion\n", Z_PEAK, Z},
        {"p p > ve ve~", LHC "set: {wz: 0}\n", "", Z},
        {"p p > e+ e-", LHC "set: {wz: 0}\n", "", "photon"}, /* Both are cured at once. */
        {"e+ e- > j j", "sqrt_s: 91.188\nset: {wz: 0}\n", "", Z},
        {"p p > t b~ e- ve~", LHC_4F LO, "", TOP},
        {"p p > t b~ e- ve~", LHC_4F, "", TOP},
        /* Only the real reaches these. Its W has a pT, decays to jets, or is the top's. */
        {"p p > e+ ve", LHC "set: {ww: 0}\n", "pt(e+) > 100", "at NLO: a W without width"},
        {"p p > t j", LHC "set: {ww: 0}\n", "", "at NLO: a W without width"},
        {"p p > t e- ve~", LHC, "", "at NLO: a top without width"},
        {"p p > t~ e+ ve", LHC JETS, "njets = 0", "at NLO: a top without width"},
    };
    assert_cured_by_advice(CASES, COUNT_OF(CASES));
}

static void cuts_that_contradict_the_advice_get_words(void **state) {
    (void)state;
    static const setup CASES[] = {
        {"p p > j j j", LHC LO JETS, "njets = 2", "resolve every parton"},
        {"p p > e+ e-", LHC, "m(e+ e-) < 0.001", "change the cuts"},
    };
    for (size_t n = 0; n < COUNT_OF(CASES); n++)
        assert_null(strstr(refusal_of(&CASES[n]).error.message, " add "));
}

static void finite_cards_pass(void **state) {
    (void)state;
    static const setup CASES[] = {
        /* Masses shield all the poles. */
        {"p p > t t~", LHC, "", NULL},
        {"p p > c c~", "sqrt_s: 13000\npdf: toy\nmasses: {c: 1.5}\n", "", NULL},
        {"p p > t t~ h", LHC LO, "", NULL},
        {"p p > e+ ve", LHC, "", NULL},
        {"p p > ve ve~", LHC, "", NULL},
        {"p p > e+ e-", LHC "no_s_channel: [a]\n", "", NULL},
        {"p p > mu+ mu-", "sqrt_s: 13000\npdf: toy\nmasses: {mu-: 0.10566}\n", "", NULL},
        {"p p > t j", LHC "no_s_channel_w: true\n", "", NULL},
        {"p p > t j", "sqrt_s: 1e7\npdf: toy\nmasses: {b: 0}\n" LO, "", NULL},
        {"p p > t b~ j", LHC_4F "no_s_channel: [w]\n", "", NULL},
        {"p p > e+ ve b b~", LHC_4F LO, "", NULL},
        {"e- p > ve j", HERA, "", NULL},
        {"ve p > ve j", HERA, "", NULL},
        {"e- p > e- j", HERA "no_t_channel: [a]\n", "", NULL},
        {"e+ e- > j j", LEP, "", NULL},
        /* A recoil keeps the parton hard. */
        {"p p > e+ e- j", LHC, Z_PEAK ", pt(e+ e-) > 30", NULL},
        {"p p > e+ e- j", LHC LO, Z_PEAK ", delta_phi(e+ e-) < 3, pt(e+) > 25, pt(e-) > 25", NULL},
        {"p p > e+ e- j", LHC LO, Z_PEAK ", pt(e+) > 60", NULL}, /* At rest the pair gives it m / 2. */
        {"p p > e+ ve j", LHC, "pt(e+ ve) > 0.01", NULL},
        {"p p > t t~ j", LHC LO, "pt(t t~) > 30", NULL},
        {"p p > t t~ j", LHC LO, "pt(t) > 200, pt(t~) < 150", NULL},
        {"p p > t t~ j", LHC LO HEAVY_JETS, "njets >= 3", NULL},
        {"e+ e- > t t~ j", ILC, "m(t t~) < 490", NULL},
        {"e+ e- > t t~ j", ILC, "e(t) < 240", NULL},
        /* The leptons' mass is bounded from below. */
        {"p p > e+ e-", LHC LO, "pt(e+) > 25, pt(e-) > 25", NULL},
        {"p p > e+ e-", LHC "parts: born, virtual, collinear\n", "pt(e+) > 25", NULL},
        {"p p > e+ e-", LHC LO, "e(e+) > 10, abs_eta(e+) < 2.5", NULL},
        {"p p > e+ e-", LHC, "pt(e+) > 25, pt(e-) > 25, delta_r(e+ e-) > 0.1", NULL},
        {"p p > e+ e-", LHC, "m(e+ e-) > 0.01", NULL},
        {"p p > e+ e-", LHC, Z_PEAK ", pt(e+ e-) > 30", NULL},
        /* The mass vanishes only with the energy of one lepton, and that is integrable. */
        {"p p > e+ e- j", LHC LO, "pt(e+ e-) > 30, delta_r(e+ e-) > 0.4", NULL},
        /* Jets and event shapes. */
        {"p p > j j", LHC LO JETS, "njets >= 1", NULL},
        {"p p > j j", LHC LO, "ht > 100", NULL},
        {"p p > j j j", LHC LO CENTRAL_JETS, "pt(j3) > 30", NULL},
        {"e+ e- > j j j", LEP, "thrust < 0.95", NULL},
        {"e+ e- > j j j", LEP, "thrust < 0.999999", NULL},
        {"e+ e- > j j j", LEP SHAPES, "y23 > 1e-8", NULL},
        {"e+ e- > j j j j", LEP LO SHAPES, "y34 > 0.001", NULL},
        {"e+ e- > j j j j", LEP LO, "thrust < 0.66", NULL}, /* Three partons have 2/3 or more. */
        /* Q^2 is bounded from below. */
        {"e- p > e- j", HERA, "x > 0.001, 0.1 < y < 0.9", NULL},
        {"e- p > e- j", HERA, "x > 1e-6, y > 1e-3", NULL},
        {"e- p > e- j", HERA, "pt(e-) > 5", NULL},
        {"e- p > e- j", HERA LO JETS, "njets >= 1", NULL},
        {"e- p > e- b b~", HERA, "x > 1e-4", NULL}, /* Q^2 > 4 m^2 x */
        {"e- p > e- b b~", HERA, "q2 > 1e-4", NULL},
    };
    assert_finite(CASES, COUNT_OF(CASES));
}

static void resonances_out_of_reach_need_no_width(void **state) {
    (void)state;
    static const setup CASES[] = {
        {"p p > e+ ve", LHC "set: {ww: 0}\n", "m(e+ ve) > 80.42", NULL},
        {"p p > e+ ve", LHC LO "set: {ww: 0}\n", "pt(e+) > 40.3", NULL},
        {"p p > e+ ve", "sqrt_s: 80\npdf: toy\nset: {ww: 0}\n", "", NULL},
        {"p p > e+ e-", LHC "set: {wz: 0}\n", "10 < m(e+ e-) < 91", NULL},
        {"p p > e+ e-", LHC "set: {wz: 0}\nno_s_channel: [z]\n", Z_PEAK, NULL},
        {"p p > e+ e-", LHC "set: {ww: 0}\n", Z_PEAK, NULL},
        {"e+ e- > j j", "sqrt_s: 91.2\nset: {wz: 0}\n", "", NULL},
        {"e+ e- > t t~", ILC "set: {wz: 0}\n", "", NULL},
        {"e- p > e- j", HERA "set: {wz: 0}\n", "q2 > 100", NULL},
        {"p p > t j", LHC LO "set: {ww: 0}\n", "", NULL},
        {"p p > t j", LHC "set: {ww: 0}\nno_s_channel: [w-]\n", "", NULL},
        {"p p > t j", LHC "set: {ww: 0}\ninitial_states: qq\n", "", NULL},
        {"p p > t e- ve~", LHC LO, "", NULL},
        {"p p > t e- ve~", LHC "initial_states: qg\n", "", NULL},
        {"p p > t e- ve~", LHC, "m(e- ve~) > 175", NULL},
        {"p p > t e- ve~", "sqrt_s: 340\npdf: toy\nmasses: {b: 0}\n", "", NULL},
    };
    assert_finite(CASES, COUNT_OF(CASES));
}

static void resonances_of_the_real_are_noted(void **state) {
    (void)state;
    static const setup NOTED[] = {
        {"p p > t j", LHC, "", "no_s_channel: [w-]"},
        {"p p > t~ j", LHC JETS, "njets >= 2, 80 < m(j1 j2) < 81", "no_s_channel: [w+]"},
        {"p p > t j", LHC "no_s_channel: [w+]\n", "", "no_s_channel: [w+, w-]"},
    };
    for (const setup *tried = NOTED; tried < NOTED + COUNT_OF(NOTED); tried++) {
        const outcome found = outcome_of(tried);
        if (!strstr(found.note, "resonant W") || !strstr(found.note, tried->words))
            FAIL_TEST("%s lacks '%s': %s%s", tried->process, tried->words, found.error.message, found.note);
        const outcome after = outcome_with_advice(tried, found.note);
        assert_string_equal(after.error.message, "");
        assert_string_equal(after.note, "");
    }
    static const setup QUIET[] = {
        {"p p > t j", LHC "parts: born, virtual, collinear\n", "", NULL},
        {"p p > t j", LHC JETS, "m(j1 j2) > 200", NULL},
        {"p p > t j", "sqrt_s: 250\npdf: toy\nmasses: {b: 0}\n", "", NULL},
    };
    assert_finite(QUIET, COUNT_OF(QUIET));
}

/* A provider whose amplitude is one propagator, to a power, of the sum of two legs. */
typedef struct toy_line {
    int legs, first, second; /* It is 1 for any other number of legs. */
    double mass, width, power;
} toy_line;

static int toy_squared(void *user, const dipolar_points *at, double *squared) {
    const toy_line *line = user;
    for (int64_t event = 0; event < at->count; event++) {
        squared[event] = pow(at->alpha_s[event], at->legs - 4);
        if (at->legs != line->legs)
            continue;
        const double *p = at->momenta + (event * at->legs + line->first) * 4;
        const double *q = at->momenta + (event * at->legs + line->second) * 4;
        const double s = 2 * (p[0] * q[0] - p[1] * q[1] - p[2] * q[2] - p[3] * q[3]);
        squared[event] /= pow(hypot(s - line->mass * line->mass, line->mass * line->width), line->power);
    }
    return 0;
}

static int toy_born(void *user, const dipolar_born_request *request) {
    (void)user;
    for (int64_t event = 0; event < request->points->count; event++) {
        request->colour[event] = -1;
        if (request->spin)
            request->spin[event] = 0;
    }
    return 0;
}

static int lacks_quarks(void *user, int legs, int incoming, const int *flavours) {
    (void)user, (void)incoming;
    return flavours[legs - 1] == 21 && flavours[legs - 2] == 21;
}

static outcome outcome_with_provider(dipolar_engine *engine, const char *process, unsigned parts,
                                     toy_line line) {
    card run_card = new_card(process, 500, 100000);
    const dipolar_provider provider = {.size = sizeof provider,
                                       .user = &line,
                                       .born = toy_born,
                                       .real = toy_squared,
                                       .vanishes = lacks_quarks};
    assert_succeeds(dipolar_options_set_provider(run_card.options, &provider, &error));
    run_card.settings.parts = parts;
    outcome found = {{DIPOLAR_OK, ""}, ""};
    dipolar_run *run = NULL;
    if (dipolar_run_create(engine, &run_card.settings, &run, &found.error) == DIPOLAR_OK &&
        dipolar_run_result(run)->note_count > 0)
        (void)snprintf(found.note, sizeof found.note, "%s", dipolar_run_result(run)->notes[0]);
    dipolar_run_destroy(run);
    free_card(&run_card);
    return found;
}

static void a_providers_amplitude_decides(void **engine) {
    static const char PHOTON[] = "e+ e- > a u u~", MUONS[] = "e+ e- > mu+ mu- u u~";
    static const struct {
        const char *process;
        unsigned parts;
        toy_line line;
        const char *refusal, *note;
    } CASES[] = {
        /* ds / s diverges, and ds / sqrt(s) does not. */
        {PHOTON, PART(BORN), {5, 2, 3, 0, 0, 1}, "a u can be collinear", ""},
        {PHOTON, PART(BORN), {5, 2, 3, 0, 0, 0.5}, "", ""},
        {PHOTON, PART(BORN), {5, 1, 2, 0, 0, 1}, "a can be collinear to a beam", ""},
        {MUONS, PART(BORN), {6, 2, 3, 0, 0, 1}, "mu+ mu- can be collinear", ""},
        {MUONS, PART(BORN), {6, 2, 3, 91.188, 0, 2}, "Z without width can be on shell, with m(mu+ mu-)", ""},
        {MUONS, PART(BORN), {6, 2, 3, 91.188, 2.5, 2}, "", ""},
        {MUONS, PART(BORN), {6, 2, 3, 125, 0.004, 2}, "", ""},
        {PHOTON, PART(REAL), {6, 2, 3, 0, 0, 1}, "at NLO: a u can be collinear", ""},
        {PHOTON, PART(REAL), {6, 3, 5, 0, 0, 1}, "", ""}, /* A dipole is there for this. */
        {PHOTON, PART(REAL), {6, 3, 4, 125, 0, 2}, "at NLO: a Higgs boson without width", ""},
        {PHOTON, PART(REAL), {6, 3, 4, 125, 1, 2}, "", "resonant Higgs boson, with m(u u~) = 125"},
    };
    for (size_t n = 0; n < COUNT_OF(CASES); n++) {
        const outcome found = outcome_with_provider(*engine, CASES[n].process, CASES[n].parts, CASES[n].line);
        if (!strstr(found.error.message, CASES[n].refusal) ||
            !found.error.message[0] != !CASES[n].refusal[0] || !strstr(found.note, CASES[n].note) ||
            !strstr(found.note, "resonant") != !CASES[n].note[0])
            FAIL_TEST("case %zu: %s%s", n, found.error.message, found.note);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(photon_poles_are_refused),
        cmocka_unit_test(soft_and_collinear_partons_are_refused),
        cmocka_unit_test(narrow_cuts_hide_no_pole),
        cmocka_unit_test(poles_that_only_the_real_reaches_are_refused),
        cmocka_unit_test(cuts_that_part_events_from_counter_events_are_refused),
        cmocka_unit_test(resonances_without_width_are_refused),
        cmocka_unit_test(cuts_that_contradict_the_advice_get_words),
        cmocka_unit_test(finite_cards_pass),
        cmocka_unit_test(resonances_out_of_reach_need_no_width),
        cmocka_unit_test(resonances_of_the_real_are_noted),
        cmocka_unit_test(a_providers_amplitude_decides),
    };
    return RUN_WITH_ENGINE(tests);
}
