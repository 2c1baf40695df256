/* Tells a file's format from its first bytes, and names the formats that are not read. */
#include <string.h>

#include "host/io/format.h"
#include "host/io/tokens.h"

typedef struct signature {
    const char *bytes;
    const char *name;
    const char *advice;
} signature;

static const char convert[] = "use plain text or LHE";
static const char decompress[] = "decompress it first, or use gzip";
static const char recode[] = "save the file as UTF-8 or ASCII";

static bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

static const signature *find_binary(const char *head) {
    static const signature known[] = {
        {"\xff\xfe", "UTF-16 or UTF-32 text", recode},
        {"\xfe\xff", "UTF-16 text", recode},
        {"\x93NUMPY", "NumPy's .npy format", "write the events as text, with numpy.savetxt"},
        {"\x89HDF", "HDF5", convert},
        {"root", "ROOT", convert},
        {"BZh", "bzip2", decompress},
        {"\xfd\x37zXZ", "xz", decompress},
        {"\x28\xb5\x2f\xfd", "zstd", decompress},
        {"PK\x03\x04", "a zip archive", decompress},
        {"\x1f\x8b", "gzip within gzip", decompress},
    };
    for (size_t i = 0; i < sizeof known / sizeof *known; i++)
        if (starts_with(head, known[i].bytes))
            return &known[i];
    return NULL;
}

static const signature *find_by_nul(const char *head, size_t length) {
    enum { INSPECTED = 256 };
    static const signature wide = {"", "UTF-16 or UTF-32 text", recode};
    static const signature binary = {"", "binary data", convert};
    size_t nuls = 0;
    size_t others = 0;
    for (size_t i = 0; i < length && i < INSPECTED; i++) {
        const unsigned char byte = (unsigned char)head[i];
        nuls += byte == 0;
        others += byte > '~' || (byte < ' ' && !strchr("\t\r\n", byte));
    }
    if (nuls == 0)
        return NULL;
    const bool starts_wide = length > 1 && (head[0] == '\0') != (head[1] == '\0');
    return starts_wide && 8 * others < nuls ? &wide : &binary;
}

static const signature *find_textual(const char *text) {
    static const signature hepmc2 = {"", "HepMC2 (IO_GenEvent)", convert};
    static const signature hepmc3 = {"", "HepMC3", convert};
    static const signature yoda = {"", "YODA", "it holds histograms, not events"};
    if (starts_with(text, "HepMC::"))
        return strstr(text, "HepMC::IO_GenEvent") ? &hepmc2 : &hepmc3;
    return starts_with(text, "BEGIN YODA") || starts_with(text, "# BEGIN YODA") ? &yoda : NULL;
}

/* A generator's banner may come before the opening tag. */
static bool is_lhe(const char *text) {
    if (*text == '<')
        return true;
    for (const char *c = strpbrk(text, "\r\n"); c; c = strpbrk(c + 1, "\r\n"))
        if (starts_with(dp_skip_blanks(c + 1), "<LesHouchesEvents"))
            return true;
    return false;
}

dipolar_status dp_detect_format(line_source *source, const event_format **format, dipolar_error *error) {
    const char *head = source->buffer;
    const char *text = starts_with(head, "\xef\xbb\xbf") ? head + 3 : head;
    text += strspn(text, " \t\r\n");

    const signature *foreign = find_binary(head);
    if (!foreign)
        foreign = find_by_nul(head, source->end);
    if (!foreign)
        foreign = find_textual(text);
    if (foreign) {
        source->line = 1;
        return FAIL_AT(source, error, "%s is not supported; %s", foreign->name, foreign->advice);
    }
    *format = is_lhe(text) ? &dp_lhe_format : &dp_text_format;
    return DIPOLAR_OK;
}
