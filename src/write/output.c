#include "write/output.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A file on its way to `target`. They are static so that a signal handler can remove them. */
static struct draft {
    volatile sig_atomic_t exists;
    char path[PATH_MAX];
    char target[PATH_MAX];
} drafts[MAX_OUTPUTS];

void remove_unfinished_outputs(void)
{
    for (int i = 0; i < MAX_OUTPUTS; i++) {
        if (drafts[i].exists) {
            unlink(drafts[i].path);
            drafts[i].exists = 0;
        }
    }
}

static bool is_standard_output(const char *path)
{
    return path == NULL || strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0;
}

static bool starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

/* A descriptor's name may lead to a regular file, which the shell has open: don't replace it. */
static bool is_stream(const char *path)
{
    struct stat status;
    return is_standard_output(path) || strcmp(path, "/dev/stderr") == 0 ||
           starts_with(path, "/dev/fd/") || starts_with(path, "/proc/self/fd/") ||
           (stat(path, &status) == 0 && !S_ISREG(status.st_mode));
}

static bool fail_to_write(const char *path, struct failure *failure)
{
    return fail_data(failure, "cannot write %s: %s",
                     is_standard_output(path) ? "to standard output" : path, strerror(errno));
}

static int folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash == NULL ? 0 : (int)(slash - path + 1);
}

/* Sets `path` to `name` in the folder of `sibling`, which may be `path` itself. */
static bool place_beside(char path[PATH_MAX], const char *sibling, const char *name)
{
    size_t folder = name[0] == '/' ? 0 : (size_t)folder_length(sibling);
    if (folder + strlen(name) >= PATH_MAX) {
        errno = ENAMETOOLONG;
        return false;
    }
    memmove(path, sibling, folder);
    memcpy(path + folder, name, strlen(name) + 1);
    return true;
}

/* A symbolic link stays a link, even one to a file that does not exist yet. */
static bool follow_links(const char *path, char target[PATH_MAX])
{
    enum { MAX_LINKS = 40 };
    bool fits = place_beside(target, "", path);
    for (int links = 0; fits && links < MAX_LINKS; links++) {
        char next[PATH_MAX] = "";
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

/* NULL, with errno set, on failure. */
static FILE *open_draft(const char *path, struct draft *draft)
{
    if (!follow_links(path, draft->target) ||
        (access(draft->target, W_OK) != 0 && errno != ENOENT) ||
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

bool check_writable(const char *path, struct failure *failure)
{
    struct stat status;
    if (is_standard_output(path)) {
        return fstat(STDOUT_FILENO, &status) == 0 || fail_to_write(path, failure);
    }
    if (stat(path, &status) == 0 && S_ISDIR(status.st_mode)) {
        return fail_data(failure, "cannot write %s: it is a folder", path);
    }
    if (is_stream(path)) { /* to open and close a pipe would end its reader */
        return access(path, W_OK) == 0 || fail_to_write(path, failure);
    }
    FILE *out = open_draft(path, &drafts[0]);
    bool writable = (out != NULL && fclose(out) == 0) || fail_to_write(path, failure);
    remove_unfinished_outputs();
    return writable;
}

/* `out` is NULL if it could not be opened. */
static bool write_and_close(FILE *out, const struct output *output, bool to_disk,
                            struct failure *failure)
{
    if (out == NULL) {
        return fail_to_write(output->path, failure);
    }
    output->write(out, output->subject);
    bool written = fflush(out) == 0 && !ferror(out) &&
                   (!to_disk || fsync(fileno(out)) == 0 || errno == EINVAL);
    if (!written) {
        fail_to_write(output->path, failure);
    }
    bool closed = out == stdout || fclose(out) == 0;
    return written && (closed || fail_to_write(output->path, failure));
}

bool write_outputs(int n, const struct output *outputs, struct failure *failure)
{
    bool written = true;
    for (int i = 0; written && i < n; i++) {
        if (!is_stream(outputs[i].path)) {
            FILE *out = open_draft(outputs[i].path, &drafts[i]);
            written = write_and_close(out, &outputs[i], true, failure);
        }
    }
    for (int i = 0; written && i < n; i++) {
        if (!drafts[i].exists) {
            FILE *out = is_standard_output(outputs[i].path) ? stdout : fopen(outputs[i].path, "a");
            written = write_and_close(out, &outputs[i], false, failure);
        }
    }
    for (int i = 0; written && i < n; i++) {
        if (drafts[i].exists) {
            written = rename(drafts[i].path, drafts[i].target) == 0 ||
                      fail_to_write(outputs[i].path, failure);
            drafts[i].exists = !written;
        }
    }
    remove_unfinished_outputs();
    return written;
}
