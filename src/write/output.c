#include "write/output.h"

#include <errno.h>
#include <string.h>

#include "system/system.h"

/* They are static so that a signal handler can remove them. */
static struct draft drafts[MAX_OUTPUTS];

void remove_unfinished_outputs(void)
{
    for (int i = 0; i < MAX_OUTPUTS; i++) {
        draft_remove(&drafts[i]);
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
    enum file_type type = path == NULL ? NO_FILE : path_status(path).type;
    return is_standard_output(path) || strcmp(path, "/dev/stderr") == 0 ||
           starts_with(path, "/dev/fd/") || starts_with(path, "/proc/self/fd/") ||
           (type != NO_FILE && type != PLAIN_FILE);
}

static bool fail_to_write(const char *path, struct failure *failure)
{
    return fail_data(failure, "cannot write %s: %s",
                     is_standard_output(path) ? "to standard output" : path,
                     errno == EBUSY ? "another program has it open" : strerror(errno));
}

bool check_writable(const char *path, struct failure *failure)
{
    if (is_standard_output(path)) {
        return stream_status(stdout).type != NO_FILE || fail_to_write(path, failure);
    }
    if (path_status(path).type == FOLDER) {
        return fail_data(failure, "cannot write %s: it is a folder", path);
    }
    if (is_stream(path)) { /* to open and close a pipe would end its reader */
        return may_write(path) || fail_to_write(path, failure);
    }
    FILE *out = draft_open(path, &drafts[0]);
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
    bool written = fflush(out) == 0 && !ferror(out) && (!to_disk || flush_to_disk(out));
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
            FILE *out = draft_open(outputs[i].path, &drafts[i]);
            written = write_and_close(out, &outputs[i], true, failure);
        }
    }
    for (int i = 0; written && i < n; i++) {
        if (!drafts[i].exists) {
            FILE *out =
                is_standard_output(outputs[i].path) ? stdout : open_file(outputs[i].path, "ab");
            written = write_and_close(out, &outputs[i], false, failure);
        }
    }
    for (int i = 0; written && i < n; i++) {
        if (drafts[i].exists) {
            written = draft_replace_target(&drafts[i]) || fail_to_write(outputs[i].path, failure);
        }
    }
    remove_unfinished_outputs();
    return written;
}
