/* Four published sets against LHAPDF 6.5.3's own values, from tests/data/lhapdf_values.json. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <yaml.h>

#include "tests/pdf/sets.h"

#define TOLERANCE 1e-11

static yaml_document_t reference;

static yaml_node_t *node_at(int index) { return yaml_document_get_node(&reference, index); }
static const char *text_of(const yaml_node_t *node) { return (const char *)node->data.scalar.value; }

static yaml_node_t *child(const yaml_node_t *object, const char *key) {
    for (const yaml_node_pair_t *pair = object->data.mapping.pairs.start;
         pair < object->data.mapping.pairs.top; pair++)
        if (strcmp(text_of(node_at(pair->key)), key) == 0)
            return node_at(pair->value);
    return NULL;
}

static double number(const yaml_node_t *object, const char *key) {
    return strtod(text_of(child(object, key)), NULL);
}

#define FOR_EACH_ITEM(item, list)                                            \
    for (const yaml_node_item_t *(item) = (list)->data.sequence.items.start; \
         (item) < (list)->data.sequence.items.top; (item)++)

static double check_densities(dipolar_engine *engine, const dipolar_pdf *pdf, const yaml_node_t *points) {
    double worst = 0;
    FOR_EACH_ITEM(item, points) {
        const yaml_node_t *point = node_at(*item);
        const double xf =
            xf_at(engine, pdf, (int)number(point, "pid"), number(point, "x"), number(point, "Q2"));
        if (child(point, "error")) {
            assert_true(isnan(xf));
            continue;
        }
        const double expected = number(point, "xf"),
                     deviation = fabs(xf - expected) / (fabs(expected) + 1e-10);
        if (!(deviation <= TOLERANCE))
            FAIL_TEST("%s: %.17g is not %.17g", text_of(child(point, "kind")), xf, expected);
        worst = fmax(worst, deviation);
    }
    return worst;
}

static double check_coupling(dipolar_engine *engine, const dipolar_pdf *pdf, const yaml_node_t *points) {
    double worst = 0;
    FOR_EACH_ITEM(item, points) {
        const yaml_node_t *point = node_at(*item);
        const double alpha_s = alpha_s_at(engine, pdf, number(point, "Q2"));
        assert_close(alpha_s, number(point, "alphas"), TOLERANCE);
        worst = fmax(worst, fabs(alpha_s / number(point, "alphas") - 1));
    }
    return worst;
}

static void sets_agree(void **state) {
    static const char *const SETS[] = {"CT10nlo", "CT18NNLO", "MSTW2008nlo90cl", "NNPDF31_nlo_as_0118"};
    for (size_t n = 0; n < COUNT_OF(SETS); n++) {
        const yaml_node_t *expected = child(child(node_at(1), "sets"), SETS[n]);
        char folder[64];
        (void)snprintf(folder, sizeof folder, "pdf/%s", SETS[n]);
        dipolar_pdf *pdf = NULL;
        assert_succeeds(dipolar_pdf_load(public_data(folder), 0, &pdf, &error));
        print_message("%s: x f within %.1e, alpha_s within %.1e\n", SETS[n],
                      check_densities(*state, pdf, child(expected, "xfxQ2")),
                      check_coupling(*state, pdf, child(expected, "alphasQ2")));
        dipolar_pdf_destroy(pdf);
    }
}

static void other_couplings_agree(void **state) {
    static const char *const VARIANTS[][2] = {
        {"analytic", "AlphaS_Type: analytic\nAlphaS_OrderQCD: 2\n---\n" TINY_GRID},
        {"ode", "AlphaS_Type: ode\nAlphaS_OrderQCD: 2\nAlphaS_Reference: 0.118001\nAlphaS_MassReference: "
                "91.1876\n---\n" TINY_GRID}};
    text_buffer info = read_whole(public_data("pdf/CT10nlo/CT10nlo.info"));
    *strstr(info.bytes, "AlphaS_Qs") = '#';
    for (size_t n = 0; n < COUNT_OF(VARIANTS); n++) {
        dipolar_pdf *pdf = load_toy(info.bytes, VARIANTS[n][1]);
        const yaml_node_t *expected = child(child(node_at(1), "alphas_variants"), VARIANTS[n][0]);
        print_message("%s: alpha_s within %.1e\n", VARIANTS[n][0],
                      check_coupling(*state, pdf, child(expected, "alphasQ2")));
        dipolar_pdf_destroy(pdf);
    }
    dp_text_free(&info);
}

int main(void) {
    FILE *file = fopen(LHAPDF_VALUES, "rb");
    assert_non_null(file);
    yaml_parser_t parser;
    assert_true(yaml_parser_initialize(&parser));
    yaml_parser_set_input_file(&parser, file);
    assert_true(yaml_parser_load(&parser, &reference));
    yaml_parser_delete(&parser);
    (void)fclose(file);
    enter_scratch_folder();
    const struct CMUnitTest tests[] = {cmocka_unit_test(sets_agree), cmocka_unit_test(other_couplings_agree)};
    const int result = RUN_WITH_ENGINE(tests);
    yaml_document_delete(&reference);
    return result;
}
