/* Finding a set, and what is said of one that is missing or malformed. */
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <zlib.h>

#include "tests/pdf/sets.h"

static void assert_refused(const char *info, const char *member, const char *words) {
    dipolar_pdf *pdf = NULL;
    write_toy(info, member);
    assert_fails(dipolar_pdf_load("toy", 0, &pdf, &error), DIPOLAR_ERROR_INPUT, words);
    assert_null(pdf);
}

static void is_found_by_folder_or_name(void **state) {
    write_toy("NumMembers: 3\nSetIndex: 500\nParticle: -2212", TINY_MEMBER);
    gzFile packed = gzopen("toy/toy_0002.dat.gz", "wb");
    assert_true(gzputs(packed, "---\n0.1 1\n1 10\n-2 2\n7 1\n7 1\n0 0\n0 0\n---\n") > 0);
    assert_int_equal(gzclose(packed), Z_OK);
    assert_int_equal(
        mkdir("elsewhere", 0777) | chdir("elsewhere") | setenv("LHAPDF_DATA_PATH", "nowhere::..", 1), 0);
    dipolar_pdf *by_name = NULL, *by_folder = NULL, *none = NULL;
    assert_succeeds(dipolar_pdf_load("toy", 2, &by_name, &error));
    assert_succeeds(dipolar_pdf_load("../toy/", 0, &by_folder, &error));
    const dipolar_pdf_info *info = dipolar_pdf_describe(by_name);
    assert_string_equal(info->name, "toy");
    assert_string_equal(info->path, "../toy/toy_0002.dat.gz");
    assert_true(info->id == 502 && info->members == 3 && info->particle == -2212 &&
                info->quark_flavours == 2);
    assert_true(info->x_min == 0.1 && info->x_max == 1 && info->q_min == 1 && info->q_max == 10 &&
                !info->has_alpha_s);
    assert_int_not_equal(info->checksum, dipolar_pdf_describe(by_folder)->checksum);
    assert_close(xf_at(*state, by_name, -2, 0.1, 7), 7, 1e-15);

    double q2 = 4, alpha_s = 0;
    const dipolar_pdf_batch batch = {.size = sizeof batch, .count = 1, .q2 = &q2, .alpha_s = &alpha_s};
    assert_fails(dipolar_pdf_evaluate(*state, by_name, &batch, &error), DIPOLAR_ERROR_UNAVAILABLE,
                 "no AlphaS_Type");
    assert_fails(dipolar_pdf_load("toy", 1, &none, &error), DIPOLAR_ERROR_INPUT, "toy_0001.dat: cannot open");
    assert_fails(dipolar_pdf_load("toy", 3, &none, &error), DIPOLAR_ERROR_INPUT, "members are 0 to 2");
    assert_fails(dipolar_pdf_load("toy", -1, &none, &error), DIPOLAR_ERROR_ARGUMENT, "member is -1");
    assert_fails(dipolar_pdf_load("", 0, &none, &error), DIPOLAR_ERROR_ARGUMENT, "neither the name nor");
    assert_fails(dipolar_pdf_load("./absent", 0, &none, &error), DIPOLAR_ERROR_INPUT,
                 "no PDF set at ./absent");
    assert_fails(dipolar_pdf_load("absent", 0, &none, &error), DIPOLAR_ERROR_INPUT,
                 "LHAPDF_DATA_PATH (nowhere::..)");
    assert_int_equal(unsetenv("LHAPDF_DATA_PATH") | chdir(".."), 0);
    assert_fails(dipolar_pdf_load("absent", 0, &none, &error), DIPOLAR_ERROR_INPUT,
                 "'lhapdf install absent'");
    dipolar_pdf_destroy(by_name);
    dipolar_pdf_destroy(by_folder);
}

static void a_member_overrides_its_set_and_oddities_pass(void **state) {
    dipolar_pdf *pdf =
        load_toy("\xef\xbb\xbf"
                 "Authors: M\xfcller\r\nSetIndex: none\r\nNested: {a: [1, 2]}\r\nAlphaS_Type: IPOL\r\n"
                 "AlphaS_Qs: [1,\r\n  10]\r\nAlphaS_Vals: [0.4, 0.2]\r\n",
                 "AlphaS_Vals: [3.0D-1, 0.1]\n---\n# remark\n\n\t0.1 1\r\n1 10\n0\n4\n3\n0\n0\n ---  ");
    assert_close(alpha_s_at(*state, pdf, 1), 0.3, 0);
    assert_close(xf_at(*state, pdf, 21, 0.1, 100), 3, 0);
    dipolar_pdf_destroy(pdf);
}

static void bad_keys_are_named(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"A: 1\nB: [1, 2", "toy.info:3: not valid YAML"},
        {"just words", "'Key: value'"},
        {"A: [[[[[[[[[1]]]]]]]]]", "nested deeper"},
        {"\nNumMembers: many", "toy.info:2: NumMembers is 'many'"},
        {"ForcePositive: 3", "from 0 to 2"},
        {"Interpolator: linear", "only logcubic"},
        {"Extrapolator: nearest", "only continuation"},
        {"AlphaS_Type: guess", "ipol, analytic or ode"},
        {"AlphaS_Type: ipol\nAlphaS_Qs: [1, 2, 3]\nAlphaS_Vals: [0.3, 0.2]", "3 AlphaS_Qs and 2 AlphaS_Vals"},
        {"AlphaS_Type: ipol\nAlphaS_Qs: [2, 1]\nAlphaS_Vals: [0.3, 0.2]", "does not ascend"},
        {"AlphaS_Type: ipol\nAlphaS_Qs: [2, 2]\nAlphaS_Vals: [0.3, 0.2]", "two different scales"},
        {"AlphaS_Type: ipol\nAlphaS_Qs: [1, 2]\nAlphaS_Vals: [0.3, nan]", "AlphaS_Vals has 'nan'"},
        {"AlphaS_Type: analytic", "AlphaS_OrderQCD"},
        {"AlphaS_Type: analytic\nAlphaS_OrderQCD: 2", "no AlphaS_Lambda"},
        {"AlphaS_Type: ode\nAlphaS_OrderQCD: 2", "needs AlphaS_MZ"},
    };
    for (size_t n = 0; n < COUNT_OF(CASES); n++)
        assert_refused(CASES[n][0], TINY_MEMBER, CASES[n][1]);
}

static void bad_grids_are_named(void **state) {
    (void)state;
    static const char *const CASES[][2] = {
        {"Format: lhagrid2\n---\n" TINY_GRID, "only lhagrid1"},
        {"---\n0.5 0.1\n", "toy_0000.dat:2: the x knots do not ascend"},
        {"---\n0.5 2\n", "the x knot '2'"},
        {"---\n0.1 1\n5\n", "at least two Q knots"},
        {"---\n0.1 1\n1 10\n21 0\n", "flavour 0 stands twice"},
        {"---\n0.1 1\n1 10\ng\n", "no PDG code"},
        {"---\n0.1 1\n1 10\n21\n4 4\n", "2 values for 1 flavours"},
        {"---\n0.1 1\n1 10\n21\n4\ninf\n", "toy_0000.dat:6: the value 'inf'"},
        {"---\n0.1 1\n1 10\n21\n4\n---\n", "subgrid ends where a row"},
        {"---\n0.1 1\n1 10\n21\n4\n3\n0\n0\n0\n", "after the subgrid's 4 rows"},
        {TINY_MEMBER "0.2 1\n", "x knots differ"},
        {TINY_MEMBER "0.1 1\n9 20\n", "starts at Q = 9"},
        {TINY_MEMBER "0.1 1\n10 20\n2\n", "flavours differ"},
    };
    for (size_t n = 0; n < COUNT_OF(CASES); n++)
        assert_refused("", CASES[n][0], CASES[n][1]);
    char cut[] = TINY_MEMBER;
    for (int length = (int)strlen(cut) - 2; length >= 0; length--) {
        cut[length] = '\0';
        assert_refused("", cut, "toy_0000.dat:");
    }
}

static void assert_past_limit(int x_knots, int q_knots, int flavours, const char *words) {
    text_buffer text = {0};
    dp_print(&text, "---\n");
    for (int n = 1; n <= x_knots; n++)
        dp_print(&text, "%de-4%c", n, n < x_knots ? ' ' : '\n');
    for (int n = 1; n <= q_knots + flavours; n++)
        dp_print(&text, "%d%c", 100 + n, n == q_knots ? '\n' : ' ');
    assert_refused("", text.bytes, words);
    dp_text_free(&text);
}

static void limits_hold(void **state) {
    (void)state;
    assert_past_limit(DIPOLAR_MAX_PDF_KNOTS + 1, 2, 1, "more x knots than the limit of 1024");
    assert_past_limit(2, DIPOLAR_MAX_PDF_KNOTS + 1, 1, "more Q knots than the limit of 1024");
    assert_past_limit(513, 512, 1, "more points than the limit");
    assert_past_limit(2, 2, DIPOLAR_MAX_PDF_COLUMNS + 1, "more flavours than the limit");
    text_buffer info = {0};
    while (info.length <= DIPOLAR_MAX_PDF_HEADER_BYTES)
        dp_print(&info, "#%1000s\n", "");
    assert_refused(info.bytes, TINY_MEMBER, "more than the limit of 1048576 bytes");
    dp_text_free(&info);
}

static void mutate(char *text, uint64_t *seed) {
    static const char BYTES[] = "0123456789.-e ,:[]{}#&*'\n\r\xff";
    text[(size_t)(next_uniform(seed) * (double)strlen(text))] =
        BYTES[(size_t)(next_uniform(seed) * (sizeof BYTES - 1))];
}

/* A damaged set is refused with its place, or else gives a number inside its grid. */
static void random_damage_is_survived(void **state) {
    enum { TRIALS = 600 };
    uint64_t seed = 5;
    int loaded = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
        char info[] = "ForcePositive: 1\nAlphaS_Type: ipol\nAlphaS_Qs: [1, 2, 2, 9]\nAlphaS_Vals: [0.4, 0.3, "
                      "0.3, 0.2]\n";
        char member[] = TINY_MEMBER "0.1 1\n10 20 40\n21\n3\n2\n1.5e0\n0\n0\n0\n---\n";
        for (int n = 0; n <= trial % 3; n++)
            mutate(trial % 2 ? info : member, &seed);
        write_toy(info, member);
        dipolar_pdf *pdf = NULL;
        dipolar_error fault;
        const dipolar_status status = dipolar_pdf_load("toy", 0, &pdf, &fault);
        if (status == DIPOLAR_OK)
            assert_true(isfinite(xf_at(*state, pdf, 21, dipolar_pdf_describe(pdf)->x_min, 150)));
        else
            check_failure(status, &fault, DIPOLAR_ERROR_INPUT, "toy/toy", __FILE__, __LINE__);
        loaded += status == DIPOLAR_OK;
        dipolar_pdf_destroy(pdf);
    }
    assert_in_range(loaded, TRIALS / 50, TRIALS / 2);
}

/* At the middle of an interval in log x, LHAPDF's cubic is (f0 + f1) / 2 + (d0 - d1) / 8, where a slope d is
 * the mean of the differences on either side. Here f is 16, 9, 4, 1, 0 at x = 1e-4 ... 1. */
static void repeated_knots_are_read_as_by_lhapdf(void **state) {
#define ROWS(f) f "\n" f "\n" f "\n" f "\n"
#define SOUND_ROWS ROWS("16") ROWS("9") ROWS("4") ROWS("1") ROWS("0")
    static const char *const members[] = {
        "---\n1e-4 1e-4 1e-3 1e-2 0.1 1\n1 2 4 8\n21\n" ROWS("99") SOUND_ROWS "---\n",
        "---\n1e-4 1e-3 1e-2 0.1 1 1\n1 2 4 8\n21\n" SOUND_ROWS ROWS("99") "---\n",
        "---\n1e-4 1e-3 1e-2 0.1 1\n1 1 4 8\n21\n" SOUND_ROWS "---\n",
        "---\n1e-4 1e-3 1e-2 0.1 1\n1 2 2 8\n21\n" SOUND_ROWS "---\n"};
    for (size_t i = 0; i < sizeof members / sizeof *members; i++) {
        dipolar_pdf *pdf = load_toy("", members[i]);
        assert_close(xf_at(*state, pdf, 21, 1e-4, 9), 16, 1e-13);
        assert_close(xf_at(*state, pdf, 21, 1e-3, 9), 9, 1e-13);
        assert_close(xf_at(*state, pdf, 21, 1e-5, 9), 16 * 16 / 9.0, 1e-13);
        if (i < 2)
            assert_close(xf_at(*state, pdf, 21, sqrt(1e-5), 9), 6.5 + (-6 + 4) / 8.0, 1e-13);
        dipolar_pdf_destroy(pdf);
    }
    dipolar_pdf *inner =
        load_toy("", "---\n1e-5 1e-5 1e-4 1e-3 1e-2 0.1 0.1 1\n1 2 4 8\n21\n" ROWS("0") ROWS("25") ROWS("16")
                         ROWS("9") ROWS("4") ROWS("1") ROWS("1") ROWS("0") "---\n");
    assert_close(xf_at(*state, inner, 21, sqrt(1e-5), 9), 6.5 + (-6 + 4) / 8.0, 1e-13);
    assert_close(xf_at(*state, inner, 21, sqrt(1e-3), 9), 2.5 + (-4 + 3) / 8.0, 1e-13);
    assert_close(xf_at(*state, inner, 21, sqrt(0.1), 9), 0.5, 1e-13);
    dipolar_pdf_destroy(inner);
    dipolar_pdf *gap =
        load_toy("", "---\n0.1 1\n1 2\n21\n16\n9\n0\n0\n---\n0.1 1\n4 8\n21\n4\n1\n0\n0\n---\n");
    assert_close(xf_at(*state, gap, 21, 0.1, 8), 6.5 + (-6 + 4) / 8.0, 1e-13);
    dipolar_pdf_destroy(gap);
    assert_refused("", "---\n0.1 0.1\n", "at least two x knots");
}

int main(void) {
    enter_scratch_folder();
    const struct CMUnitTest tests[] = {cmocka_unit_test(is_found_by_folder_or_name),
                                       cmocka_unit_test(repeated_knots_are_read_as_by_lhapdf),
                                       cmocka_unit_test(a_member_overrides_its_set_and_oddities_pass),
                                       cmocka_unit_test(bad_keys_are_named),
                                       cmocka_unit_test(bad_grids_are_named),
                                       cmocka_unit_test(limits_hold),
                                       cmocka_unit_test(random_damage_is_survived)};
    return RUN_WITH_ENGINE(tests);
}
