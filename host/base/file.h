/* Files that are read or written in one piece, and the folders that hold them. */
#ifndef DIPOLAR_HOST_BASE_FILE_H
#define DIPOLAR_HOST_BASE_FILE_H

#include "host/base/error.h"
#include "host/base/text.h"

enum { PATH_SIZE = 4096, LONGEST_FOLDER = PATH_SIZE - 512 };

typedef struct file_path {
    char text[PATH_SIZE];
} file_path;

/* `folder` is at most LONGEST_FOLDER bytes, which dp_check_folder_path checks, and the rest a file's name. */
file_path dp_path(const char *folder, const char *name, const char *suffix);

/* The end of a path, short enough to leave room in a message for the cause. */
const char *dp_path_tail(const char *path);

bool dp_exists(const char *path);
bool dp_is_folder(const char *path);

/* Refuses a path that is empty or too long for a folder. */
dipolar_status dp_check_folder_path(const char *path, dipolar_error *error);

/* With its parents. One that is there already is no error. */
dipolar_status dp_make_folder(const char *path, dipolar_error *error);

/* Appends a file, gzipped or not, of at most `most` bytes. "-" is standard input. */
dipolar_status dp_read_file(const char *path, size_t most, text_buffer *content, dipolar_error *error);

/* Whatever happens, also to the machine, `path` holds either all of `content` or what it held before. */
dipolar_status dp_write_file(const char *path, const text_buffer *content, dipolar_error *error);

/* The same for a file that several processes may write at once. Only its owner can read it. */
dipolar_status dp_write_shared_file(const char *path, const text_buffer *content, dipolar_error *error);

/* Renames, and waits for the disk. */
dipolar_status dp_move_file(const char *from, const char *to, dipolar_error *error);

/* "PATH: cannot ACTION: " and the meaning of errno. Yields `status`. */
dipolar_status dp_fail_on_file(dipolar_error *error, dipolar_status status, const char *path,
                               const char *action);

#endif
