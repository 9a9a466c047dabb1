/* All that the command asks of the operating system beyond ISO C. posix.c and windows.c each
 * answer it. Paths and text are UTF-8 on Windows too, and every stream is binary. A function that
 * fails sets errno. */
#ifndef SRC_SYSTEM_SYSTEM_H
#define SRC_SYSTEM_SYSTEM_H

#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* ---- The process ---- */

/* Prepares the standard streams, and gives the arguments that the rest should use. */
void start_process(int *argc, char ***argv);

/* Has `tidy_up` called before Ctrl-C or the like ends the process. It may be called in a signal
 * handler or on another thread. */
void on_fatal_signal(void (*tidy_up)(bool is_ctrl_c));

/* ---- Paths ---- */

enum { PATH_SIZE = 4096 };

extern const char folder_separators[];
extern const char null_device[];

bool is_absolute(const char *path);

/* What follows the last folder of `path`. */
const char *file_name(const char *path);

/* Whether two new files of these names, in one folder, would be the same file. */
bool is_same_name(const char *a, const char *b);

/* Sets `path` to `name` in the folder of `sibling`, which may be `path` itself. */
bool place_beside(char path[PATH_SIZE], const char *sibling, const char *name);

/* ---- Files ---- */

enum file_type { NO_FILE, PLAIN_FILE, FOLDER, DEVICE, PIPE };

struct file_status {
    enum file_type type;
    int64_t size;
    uint64_t volume, number; /* together they tell the file from all others */
    uint64_t n_names;        /* its hard links */
};

struct file_status path_status(const char *path);
struct file_status stream_status(FILE *stream);

static inline bool file_exists(const char *path)
{
    return path_status(path).type != NO_FILE;
}

/* Sets `target` to where a symbolic link leads, or else to `path`. */
bool follow_links(const char *path, char target[PATH_SIZE]);

/* In place of fopen. */
FILE *open_file(const char *path, const char *mode);

bool may_write(const char *path);

/* ---- Replacing a file ---- */

/* A file on its way to `target`. */
struct draft {
    volatile sig_atomic_t exists;
    char path[PATH_SIZE];
    char target[PATH_SIZE];
};

/* Creates a draft beside the file that `path` leads to, with that file's permissions. */
FILE *draft_open(const char *path, struct draft *draft);
bool flush_to_disk(FILE *stream);
bool draft_replace_target(struct draft *draft);

/* Safe in a signal handler. */
void draft_remove(struct draft *draft);

/* ---- The terminal, which is standard error ---- */

bool has_terminal(void);

/* In columns, or 0 if it is not known. */
int terminal_width(void);

/* Puts `text` in place of the cursor's line. Safe in a signal handler, as is the next. */
void terminal_replace_line(const char *text);
void terminal_write(const char *text);

#endif
