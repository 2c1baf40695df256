/* Finding a set: as a folder, or by name in the places where LHAPDF keeps them. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "host/integrator/pdf/lhapdf/lhapdf.h"

#define SYSTEM_DIRECTORIES "/usr/local/share/LHAPDF:/usr/share/LHAPDF"

enum { MAX_MEMBER = 9999, FOLDER_SIZE = SET_PATH_SIZE - SET_NAME_SIZE - 32 };

static bool exists(const char *path) {
    struct stat status;
    return stat(path, &status) == 0;
}

static bool holds_set(const char *folder, int member, set_files *files) {
    char stem[SET_PATH_SIZE - 24];
    if (snprintf(stem, sizeof stem, "%s/%s", folder, files->name) >= (int)sizeof stem)
        return false;
    (void)snprintf(files->info, sizeof files->info, "%s.info", stem);
    const int length = snprintf(files->member, sizeof files->member, "%s_%04d.dat.gz", stem, member);
    if (!exists(files->member))
        files->member[length - (int)strlen(".gz")] = '\0';
    return exists(files->info);
}

static bool search(const char *directories, int member, set_files *files) {
    for (const char *next = directories; *next; next += *next == ':') {
        char folder[FOLDER_SIZE];
        const size_t length = strcspn(next, ":");
        if (length > 0 && length < sizeof folder &&
            snprintf(folder, sizeof folder, "%.*s/%s", (int)length, next, files->name) < (int)sizeof folder &&
            holds_set(folder, member, files))
            return true;
        next += length;
    }
    return false;
}

dipolar_status dp_find_set(const char *set, int member, set_files *files, dipolar_error *error) {
    if (member < 0 || member > MAX_MEMBER)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "the PDF member is %d; it must be from 0 to %d", member,
                    MAX_MEMBER);
    size_t end = strlen(set);
    while (end > 0 && set[end - 1] == '/')
        end--;
    size_t start = end;
    while (start > 0 && set[start - 1] != '/')
        start--;
    if (start == end || end - start >= SET_NAME_SIZE || end >= FOLDER_SIZE)
        return FAIL(error, DIPOLAR_ERROR_ARGUMENT, "'%.80s' is neither the name nor the folder of a PDF set",
                    set);
    char folder[FOLDER_SIZE];
    (void)snprintf(folder, sizeof folder, "%.*s", (int)end, set);
    (void)snprintf(files->name, sizeof files->name, "%.*s", (int)(end - start), set + start);
    if (holds_set(folder, member, files))
        return DIPOLAR_OK;
    if (start > 0)
        return FAIL(
            error, DIPOLAR_ERROR_INPUT,
            "there is no PDF set at %s: a set is a folder NAME that holds NAME.info and NAME_0000.dat. "
            "Sets are at lhapdf.hepforge.org",
            dp_path_tail(folder));

    const char *variable = getenv("LHAPDF_DATA_PATH");
    const char *directories = variable ? variable : "";
    if (search(directories, member, files) || search(SYSTEM_DIRECTORIES, member, files))
        return DIPOLAR_OK;
    return FAIL(
        error, DIPOLAR_ERROR_INPUT,
        "the PDF set '%.40s' is not in the current folder, on LHAPDF_DATA_PATH (%.150s) or "
        "in " SYSTEM_DIRECTORIES
        ". Run 'lhapdf install %.40s', or unpack its archive from lhapdf.hepforge.org in one of those places",
        files->name, *directories ? directories : "which is not set", files->name);
}
