#include "tests/pdf/sets.h"

#include <string.h>
#include <sys/stat.h>

void write_toy(const char *info, const char *member) {
    (void)mkdir("toy", 0777);
    write_whole("toy/toy.info", info, strlen(info));
    write_whole("toy/toy_0000.dat", member, strlen(member));
}

dipolar_pdf *load_toy(const char *info, const char *member) {
    dipolar_pdf *pdf = NULL;
    write_toy(info, member);
    assert_succeeds(dipolar_pdf_load("toy", 0, &pdf, &error));
    return pdf;
}

double xf_at(dipolar_engine *engine, const dipolar_pdf *pdf, int code, double x, double q2) {
    double xf[DIPOLAR_PDF_FLAVOURS];
    const dipolar_pdf_batch batch = {.size = sizeof batch, .count = 1, .x = &x, .q2 = &q2, .xf = xf};
    assert_succeeds(dipolar_pdf_evaluate(engine, pdf, &batch, &error));
    return xf[code == 22 ? DIPOLAR_PDF_PHOTON : DIPOLAR_PDF_GLUON + (code == 21 ? 0 : code)];
}

double alpha_s_at(dipolar_engine *engine, const dipolar_pdf *pdf, double q2) {
    double alpha_s = 0;
    const dipolar_pdf_batch batch = {.size = sizeof batch, .count = 1, .q2 = &q2, .alpha_s = &alpha_s};
    assert_succeeds(dipolar_pdf_evaluate(engine, pdf, &batch, &error));
    return alpha_s;
}
