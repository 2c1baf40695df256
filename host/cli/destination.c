/* NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): for realpath. */
#define _XOPEN_SOURCE 700

#include "destination.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "report.h"

static const char PARTIAL[] = ".partial";

/* The file in the making, where a signal handler can find it. */
static char unfinished[DESTINATION_PATH_SIZE + 16];
static volatile sig_atomic_t has_unfinished;

static void remove_and_die(int number) {
    if (has_unfinished)
        (void)unlink(unfinished);
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

static void remove_on_signals(void) {
    static const int FATAL[] = {SIGHUP, SIGINT, SIGPIPE, SIGTERM, SIGXCPU};
    for (size_t i = 0; i < sizeof FATAL / sizeof *FATAL; i++) {
        struct sigaction action;
        if (sigaction(FATAL[i], NULL, &action) != 0 || action.sa_handler != SIG_DFL)
            continue;
        action.sa_handler = remove_and_die;
        (void)sigaction(FATAL[i], &action, NULL);
    }
}

static int fail(destination *file) {
    if (!file->has_failed)
        report("%s: cannot write: %s", file->name, strerror(errno ? errno : EIO));
    file->has_failed = true;
    return EXIT_FAILED;
}

/* The name "-" stands for the descriptor. */
static bool look_up(const char *name, int descriptor, struct stat *about) {
    return name && (strcmp(name, "-") == 0 ? fstat(descriptor, about) : stat(name, about)) == 0;
}

static bool is_same_file(const struct stat *about, const char *name, int descriptor) {
    struct stat other;
    return look_up(name, descriptor, &other) && other.st_dev == about->st_dev &&
           other.st_ino == about->st_ino;
}

static bool is_input(const destination *file, const char *name) {
    struct stat about;
    if (!file->inputs || !look_up(name, STDOUT_FILENO, &about) || !S_ISREG(about.st_mode))
        return false;
    for (const char *const *input = file->inputs; *input; input++)
        if (is_same_file(&about, *input, STDIN_FILENO))
            return true;
    return false;
}

static int open_device(destination *file, bool is_stdout, bool rewinds) {
    file->device = is_stdout ? stdout : fopen(file->name, "w");
    file->stream = file->device && rewinds ? tmpfile() : file->device;
    return file->stream ? EXIT_OK : fail(file);
}

static mode_t default_mode(void) {
    const mode_t mask = umask(0);
    (void)umask(mask);
    return 0666 & ~mask;
}

/* `old` describes the file that will be replaced, if there is one. */
static int open_unfinished(destination *file, const struct stat *old) {
    if (old && (access(file->name, W_OK) != 0 || !realpath(file->name, file->path)))
        return fail(file);
    if (!old)
        (void)snprintf(file->path, sizeof file->path, "%s", file->name);
    (void)snprintf(unfinished, sizeof unfinished, "%s.tmp-XXXXXX", file->path);
    remove_on_signals();
    const int descriptor = mkstemp(unfinished);
    if (descriptor < 0)
        return fail(file);
    has_unfinished = 1;
    (void)fchmod(descriptor, old ? old->st_mode & 0777 : default_mode());
    file->stream = fdopen(descriptor, "w");
    if (file->stream) {
        static char buffer[1 << 16];
        (void)setvbuf(file->stream, buffer, _IOFBF, sizeof buffer);
        return EXIT_OK;
    }
    const int status = fail(file);
    (void)close(descriptor);
    return status;
}

int destination_open(destination *file, bool rewinds) {
    if (is_input(file, file->name)) {
        report("%s is the input, and would be lost; write to another file", file->name);
        return EXIT_BAD_INPUT;
    }
    struct stat old;
    const bool exists = look_up(file->name, STDOUT_FILENO, &old);
    /* A link that leads nowhere is not ours to replace. */
    if (!exists && (errno != ENOENT || lstat(file->name, &old) == 0))
        return fail(file);
    const bool is_stdout = exists && is_same_file(&old, "-", STDOUT_FILENO);
    if (exists && (is_stdout || !S_ISREG(old.st_mode)))
        return open_device(file, is_stdout, rewinds);
    return open_unfinished(file, exists ? &old : NULL);
}

bool destination_is_intact(destination *file) {
    if (file->stream == stdout)
        return output_is_intact();
    if (fflush(file->stream) != 0 || ferror(file->stream))
        (void)fail(file);
    return !file->has_failed;
}

static int empty_spool(destination *file) {
    if (fseek(file->stream, 0, SEEK_SET) != 0)
        return fail(file);
    char block[1 << 14];
    for (size_t count = 0;
         !ferror(file->device) && (count = fread(block, 1, sizeof block, file->stream)) > 0;)
        (void)fwrite(block, 1, count, file->device);
    if (!destination_is_intact(file))
        return EXIT_FAILED;
    (void)fclose(file->stream);
    file->stream = file->device;
    return destination_is_intact(file) ? EXIT_OK : EXIT_FAILED;
}

int destination_commit(destination *file) {
    if (!destination_is_intact(file))
        return EXIT_FAILED;
    if (file->device)
        return file->stream == file->device ? EXIT_OK : empty_spool(file);
    if (fsync(fileno(file->stream)) != 0)
        return fail(file);
    const int closed = fclose(file->stream);
    file->stream = NULL;
    if (closed != 0 || rename(unfinished, file->path) != 0)
        return fail(file);
    has_unfinished = 0;
    return EXIT_OK;
}

static void mark_as_partial(char *path) {
    const char *slash = strrchr(path, '/');
    char *extension = strrchr(slash ? slash : path, '.');
    if (!extension)
        extension = path + strlen(path);
    memmove(extension + strlen(PARTIAL), extension, strlen(extension) + 1);
    memcpy(extension, PARTIAL, sizeof PARTIAL - 1);
}

int destination_commit_as_partial(destination *file) {
    if (!file->device) {
        do {
            errno = ENAMETOOLONG;
            if (strlen(file->path) + sizeof PARTIAL > sizeof file->path)
                return fail(file);
            mark_as_partial(file->path);
        } while (is_input(file, file->path));
    }
    return destination_commit(file);
}

void destination_discard(destination *file) {
    if (file->stream && file->stream != file->device)
        (void)fclose(file->stream);
    if (file->device && file->device != stdout)
        (void)fclose(file->device);
    if (has_unfinished)
        (void)unlink(unfinished);
    has_unfinished = 0;
    file->stream = file->device = NULL;
}
