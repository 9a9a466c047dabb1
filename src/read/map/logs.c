#include "read/map/logs.h"

#include "alloc.h"
#include "read/text/text.h"
#include "system/system.h"

#include <stdlib.h>
#include <string.h>

/* A log that is spent is empty, or begins with zeros. */
static const char *const ENDINGS[] = {"-wal", "-journal"};
enum { N_ENDINGS = sizeof ENDINGS / sizeof *ENDINGS };

static bool fail_log(const char *file, const char *log, struct failure *failure)
{
    return fail_data(failure,
                     "%s has changes that are still in %s. Close it in the program that is editing "
                     "it, or open and close it once",
                     file, log);
}

static bool is_live(const char *path)
{
    FILE *log = path_status(path).type == PLAIN_FILE ? open_file(path, "rb") : NULL;
    bool has_content = log != NULL && fgetc(log) > 0;
    return log != NULL && fclose(log) == 0 && has_content;
}

static bool check_beside(const char *file, const char *path, bool is_packed,
                         struct failure *failure)
{
    const char *dot = strrchr(path, '.');
    int length = (int)(is_packed && dot != NULL ? dot - path : (ptrdiff_t)strlen(path));
    bool ok = true;
    for (int i = 0; ok && i < N_ENDINGS; i++) {
        char *log = format_string("%.*s%s", length, path, ENDINGS[i]);
        ok = !is_live(log) || fail_log(file, log, failure);
        free(log);
    }
    return ok;
}

/* SQLite follows symbolic links, but of several hard links any may have the log. */
bool check_no_log(const struct bytes *bytes, struct failure *failure)
{
    enum { JOURNAL_KIND = 18, WRITE_AHEAD = 2 };
    const char *path = strcmp(bytes->file, "standard input") == 0 ? "/dev/stdin" : bytes->file;
    struct file_status status = path_status(path);
    bool is_packed = status.size != (int64_t)bytes->size;
    char target[PATH_SIZE];
    if (status.type == PLAIN_FILE &&
        !(check_beside(bytes->file, path, is_packed, failure) &&
          (!follow_links(path, target) || check_beside(bytes->file, target, is_packed, failure)))) {
        return false;
    }
    bool is_in_place = status.type == PLAIN_FILE && status.n_names == 1 && !is_packed;
    if (!is_in_place && bytes->size > JOURNAL_KIND && bytes->data[JOURNAL_KIND] == WRITE_AHEAD) {
        failure_warn(
            failure,
            "%s keeps its latest changes in a -wal file while a program has it open. If it "
            "was packed, piped or linked then, they are missing: close it first",
            bytes->file);
    }
    return true;
}

bool check_no_log_in_zip(struct zip *zip, int32_t member, struct failure *failure)
{
    bool ok = true;
    for (int i = 0; ok && i < N_ENDINGS; i++) {
        char *name = format_string("%s%s", zip->names[member], ENDINGS[i]);
        int32_t found = zip_find(zip, name);
        struct bytes log = {0};
        ok =
            found < 0 ||
            (zip_read(zip, found, &log, failure) &&
             (log.size == 0 || log.data[0] == 0 || fail_log(zip->packed->file, log.file, failure)));
        bytes_free(&log);
        free(name);
    }
    return ok;
}
