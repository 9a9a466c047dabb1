#include "system/system.h"

#ifndef _WIN32

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

/* ---- The process ---- */

/* NOLINTNEXTLINE(readability-non-const-parameter): Windows replaces them */
void start_process(int *argc, char ***argv)
{
    (void)argc;
    (void)argv;
    signal(SIGXFSZ, SIG_IGN); /* a file past its size limit is then an ordinary write error */
}

static void (*last_words)(bool is_ctrl_c);

/* To die of the signal, and not to exit, is what stops a shell's loop. */
static void tidy_up_and_die(int number)
{
    last_words(number == SIGINT);
    signal(number, SIG_DFL);
    raise(number);
}

void on_fatal_signal(void (*tidy_up)(bool is_ctrl_c))
{
    static const int fatal[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
    last_words = tidy_up;
    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++) {
        struct sigaction action;
        if (sigaction(fatal[i], NULL, &action) == 0 && action.sa_handler != SIG_IGN) { /* nohup */
            action = (struct sigaction){.sa_handler = tidy_up_and_die};
            sigaction(fatal[i], &action, NULL);
        }
    }
}

/* ---- Paths ---- */

const char folder_separators[] = "/";
const char null_device[] = "/dev/null";

bool is_absolute(const char *path)
{
    return path[0] == '/';
}

bool is_same_name(const char *a, const char *b)
{
    return strcmp(a, b) == 0;
}

/* ---- Files ---- */

static struct file_status describe(const struct stat *status)
{
    enum file_type type = S_ISREG(status->st_mode)   ? PLAIN_FILE
                          : S_ISDIR(status->st_mode) ? FOLDER
                          : S_ISCHR(status->st_mode) ? DEVICE
                                                     : PIPE;
    return (struct file_status){type, status->st_size, status->st_dev, status->st_ino,
                                status->st_nlink};
}

struct file_status path_status(const char *path)
{
    struct stat status;
    return stat(path, &status) == 0 ? describe(&status) : (struct file_status){.type = NO_FILE};
}

struct file_status stream_status(FILE *stream)
{
    struct stat status;
    return fstat(fileno(stream), &status) == 0 ? describe(&status)
                                               : (struct file_status){.type = NO_FILE};
}

FILE *open_file(const char *path, const char *mode)
{
    return fopen(path, mode);
}

bool may_write(const char *path)
{
    return access(path, W_OK) == 0;
}

/* ---- Replacing a file ---- */

/* A symbolic link stays a link, even one to a file that does not exist yet. */
bool follow_links(const char *path, char target[PATH_SIZE])
{
    enum { MAX_LINKS = 40 };
    bool fits = place_beside(target, "", path);
    for (int links = 0; fits && links < MAX_LINKS; links++) {
        char next[PATH_SIZE] = "";
        if (readlink(target, next, sizeof next - 1) < 0) {
            return errno == EINVAL || errno == ENOENT;
        }
        fits = place_beside(target, target, next);
    }
    errno = fits ? ELOOP : errno;
    return false;
}

/* Gives the draft the owner and permissions that the target has, or would be given. */
static void match_target(int descriptor, const char *target)
{
    mode_t mask = umask(0);
    umask(mask);
    struct stat status;
    if (stat(target, &status) != 0) {
        fchmod(descriptor, 0666 & ~mask);
        return;
    }
    bool same_group = fchown(descriptor, status.st_uid, status.st_gid) == 0 ||
                      fchown(descriptor, (uid_t)-1, status.st_gid) == 0;
    fchmod(descriptor, status.st_mode & (same_group ? 0777 : 0707));
}

FILE *draft_open(const char *path, struct draft *draft)
{
    if (!follow_links(path, draft->target) || (!may_write(draft->target) && errno != ENOENT) ||
        !place_beside(draft->path, draft->target, ".frailscan-XXXXXX")) {
        return NULL;
    }
    int descriptor = mkstemp(draft->path);
    if (descriptor < 0) {
        return NULL;
    }
    draft->exists = 1;
    match_target(descriptor, draft->target);
    return fdopen(descriptor, "w");
}

bool flush_to_disk(FILE *stream)
{
    return fsync(fileno(stream)) == 0 || errno == EINVAL;
}

bool draft_replace_target(struct draft *draft)
{
    draft->exists = rename(draft->path, draft->target) != 0;
    return !draft->exists;
}

void draft_remove(struct draft *draft)
{
    if (draft->exists) {
        unlink(draft->path);
        draft->exists = 0;
    }
}

/* ---- The terminal ---- */

bool has_terminal(void)
{
    return isatty(STDERR_FILENO);
}

int terminal_width(void)
{
    struct winsize size = {0};
    return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 ? size.ws_col : 0;
}

void terminal_replace_line(const char *text)
{
    terminal_write("\r");
    terminal_write(text);
    terminal_write("\033[K");
}

void terminal_write(const char *text)
{
    ssize_t written = write(STDERR_FILENO, text, strlen(text));
    (void)written; /* there is nowhere else to say it */
}

#endif
