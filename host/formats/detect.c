/* Tells a file's format from its first bytes, and names the formats that are not read. */
#include <string.h>

#include "host/base/text/tokens.h"
#include "host/formats/format.h"
#include "host/formats/table/npy_header.h"

typedef struct signature {
    const char *bytes;
    const char *name;
    const char *advice;
} signature;

static const char convert[] = "use text, CSV, .npy, LHE or HepMC ASCII";
static const char decompress[] = "decompress it first, or use gzip";
static const char export_table[] = "save the table as CSV or .npy";

static const signature *find_binary(const char *head) {
    static const signature known[] = {
        {"\x89HDF", "HDF5", convert},
        {"PAR1\x15", "Parquet", export_table},
        {"\xd0\xcf\x11\xe0", "an Excel workbook", export_table},
        {"BZh", "bzip2", decompress},
        {"\xfd\x37zXZ", "xz", decompress},
        {"\x28\xb5\x2f\xfd", "zstd", decompress},
        {"PK\x03\x04", "a zip archive", "unzip it (a .npz holds .npy files), or save a workbook as CSV"},
        {"\x1f\x8b", "gzip within gzip", decompress},
    };
    for (size_t i = 0; i < sizeof known / sizeof *known; i++)
        if (dp_starts_with(head, known[i].bytes))
            return &known[i];
    return NULL;
}

static const signature *find_by_controls(const char *text) {
    enum { INSPECTED = 256 };
    static const signature root = {"", "ROOT", convert};
    static const signature binary = {"", "binary data", convert};
    for (size_t i = 0; i < INSPECTED && text[i]; i++)
        if (text[i] == DECODED_NUL || (unsigned char)text[i] < '\a')
            return dp_starts_with(text, "root") ? &root : &binary;
    return NULL;
}

static const signature *find_textual(const char *text) {
    static const signature json = {"", "JSON", export_table};
    static const signature yoda = {"", "YODA", "it holds histograms, not events"};
    if (*text == '{' && text[1 + strspn(text + 1, " \t\n")] == '"')
        return &json;
    return dp_starts_with(text, "BEGIN YODA") || dp_starts_with(text, "# BEGIN YODA") ? &yoda : NULL;
}

/* A generator's banner may come before the opening tag. */
static bool is_lhe(const char *text) {
    if (*text == '<')
        return true;
    for (const char *c = strchr(text, '\n'); c; c = strchr(c + 1, '\n'))
        if (dp_starts_with(dp_skip_blanks(c + 1), "<LesHouchesEvents"))
            return true;
    return false;
}

/* The first line of HepMC's own, or NULL. A generator that writes to a pipe puts its banner before that. */
static const char *find_hepmc(const char *text) {
    if (dp_starts_with(text, "HepMC::"))
        return text;
    return is_lhe(text) ? NULL : strstr(text, "\nHepMC::");
}

static bool is_hepmc2(const char *text) {
    const char *old = strstr(text, "HepMC::IO_GenEvent"), *current = strstr(text, "HepMC::Asciiv3");
    return old && (!current || old < current);
}

dipolar_status dp_detect_format(line_source *source, const event_format **format, dipolar_error *error) {
    if (dp_starts_with(source->bytes.block, NPY_MAGIC)) {
        *format = &dp_npy_format;
        return DIPOLAR_OK;
    }
    const char *head = dp_lines_head(source);
    const char *text = head + strspn(head, " \t\n");

    const signature *foreign = find_binary(source->bytes.block);
    if (!foreign)
        foreign = find_by_controls(head);
    if (!foreign)
        foreign = find_textual(text);
    if (foreign) {
        source->line = 1;
        return FAIL_AT(source, error, "%s is not supported; %s", foreign->name, foreign->advice);
    }
    const char *hepmc = find_hepmc(text);
    if (hepmc)
        *format = is_hepmc2(hepmc) ? &dp_hepmc2_format : &dp_hepmc3_format;
    else
        *format = is_lhe(text) ? &dp_lhe_format : &dp_text_format;
    return DIPOLAR_OK;
}
