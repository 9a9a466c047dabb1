#include "read/bytes/zip.h"

#include "alloc.h"
#include "system/zip_names.h"
#include "utf8.h"

#include <archive.h>
#include <archive_entry.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_ENTRIES = 10000 };

/* ---- Walking through the entries ---- */

struct walk {
    const char *file;
    struct archive *archive;
    struct archive_entry *entry;  /* NULL after the last */
    int32_t n_entries, n_members; /* that have been passed */
};

static bool fail_damaged(const struct walk *walk, struct failure *failure)
{
    const char *cause = archive_error_string(walk->archive);
    cause = cause != NULL ? cause : "it is cut short";
    return fail_data(failure,
                     "%s is a workbook or a zip archive that cannot be unpacked (%.*s). Copy or "
                     "save it again",
                     walk->file, (int)strcspn(cause, "\n"), cause);
}

/* Only the directory at the end is trusted, so an archive that is cut short is refused. */
static bool walk_begin(const struct bytes *packed, struct walk *walk, struct failure *failure)
{
    *walk = (struct walk){.file = packed->file, .archive = archive_read_new()};
    if (walk->archive == NULL) {
        return fail_data(failure, "out of memory");
    }
    archive_read_support_format_zip_seekable(walk->archive);
    return archive_read_open_memory(walk->archive, packed->data, packed->size) == ARCHIVE_OK ||
           fail_damaged(walk, failure);
}

static void end_walk(struct zip *zip)
{
    if (zip->walk != NULL) {
        archive_read_free(zip->walk->archive);
    }
    free(zip->walk);
    zip->walk = NULL;
}

static bool is_member(struct archive_entry *entry)
{
    const char *name = zip_entry_name(entry);
    if (name == NULL || archive_entry_filetype(entry) != AE_IFREG) {
        return false;
    }
    const char *slash = strrchr(name, '/');
    const char *base = slash != NULL ? slash + 1 : name;
    return strncmp(base, "._", 2) != 0 && strcmp(base, ".DS_Store") != 0;
}

static bool walk_to_next_member(struct walk *walk, struct failure *failure)
{
    do {
        int status = archive_read_next_header(walk->archive, &walk->entry);
        if (status == ARCHIVE_EOF) {
            walk->entry = NULL;
            return true;
        }
        if (status != ARCHIVE_OK && status != ARCHIVE_WARN) {
            return fail_damaged(walk, failure);
        }
        if (++walk->n_entries > MAX_ENTRIES) {
            return fail_data(failure,
                             "%s is over the limit of %d files. Unpack the one that you use",
                             walk->file, MAX_ENTRIES);
        }
    } while (!is_member(walk->entry));
    walk->n_members++;
    return true;
}

/* ---- Names ---- */

/* An archive does not say which code page its names are in, if they are not in UTF-8. */
static char *copy_name(const char *raw)
{
    char *name = copy_string(raw);
    size_t length = strlen(name);
    size_t at = 0;
    while ((at += utf8_valid_length(name + at, length - at)) < length) {
        name[at] = '?';
    }
    return name;
}

bool zip_open(const struct bytes *packed, struct zip *zip, struct failure *failure)
{
    struct walk walk;
    void *names = zip_names_begin();
    *zip = (struct zip){.packed = packed};
    bool ok = walk_begin(packed, &walk, failure) && walk_to_next_member(&walk, failure);
    while (ok && walk.entry != NULL) {
        zip->names = make_room(zip->names, zip->count, sizeof *zip->names);
        zip->names[zip->count++] = copy_name(zip_entry_name(walk.entry));
        ok = walk_to_next_member(&walk, failure);
    }
    archive_read_free(walk.archive);
    zip_names_end(names);
    return ok;
}

void zip_close(struct zip *zip)
{
    end_walk(zip);
    for (int32_t i = 0; i < zip->count; i++) {
        free(zip->names[i]);
    }
    free(zip->names);
    *zip = (struct zip){0};
}

int32_t zip_find(const struct zip *zip, const char *name)
{
    for (int32_t i = 0; i < zip->count; i++) {
        if (strcasecmp(zip->names[i], name) == 0) {
            return i;
        }
    }
    return -1;
}

/* ---- Contents ---- */

static bool check_entry(const struct zip *zip, const struct walk *walk, struct failure *failure)
{
    if (archive_entry_is_encrypted(walk->entry)) {
        return fail_data(failure, "%s has a password. Unpack it, or pack it without one",
                         walk->file);
    }
    size_t allowance = zip->packed->allowance;
    return archive_entry_size(walk->entry) <= (int64_t)allowance - (int64_t)zip->unpacked ||
           fail_unpacked_size(walk->file, allowance, failure);
}

/* The size that check_entry saw may be false, which libarchive would notice only at the end. */
static bool pour(struct zip *zip, const struct walk *walk, zip_sink sink, void *user,
                 struct failure *failure)
{
    for (;;) {
        const void *block = NULL;
        size_t size = 0;
        la_int64_t offset = 0;
        int status = archive_read_data_block(walk->archive, &block, &size, &offset);
        if (status != ARCHIVE_OK) {
            return status == ARCHIVE_EOF || fail_damaged(walk, failure);
        }
        if (offset + (la_int64_t)size > archive_entry_size(walk->entry)) {
            archive_set_error(walk->archive, EINVAL, "a file in it is larger than it says");
            return fail_damaged(walk, failure);
        }
        zip->unpacked += size;
        if (size > 0 && !sink(user, block, size)) {
            return true;
        }
    }
}

/* The walk goes on from the last member if it can, so that a workbook's sheets take one in all. */
bool zip_stream(struct zip *zip, int32_t member, zip_sink sink, void *user, struct failure *failure)
{
    void *names = zip_names_begin();
    bool ok = true;
    if (zip->walk == NULL || zip->walk->n_members > member) {
        end_walk(zip);
        zip->walk = allocate(1, sizeof *zip->walk);
        ok = walk_begin(zip->packed, zip->walk, failure);
    }
    for (int32_t i = zip->walk->n_members; ok && i <= member; i++) {
        ok = walk_to_next_member(zip->walk, failure);
    }
    ok = ok && check_entry(zip, zip->walk, failure) && pour(zip, zip->walk, sink, user, failure);
    if (!ok) {
        end_walk(zip);
    }
    zip_names_end(names);
    return ok;
}

static bool append_block(void *user, const char *block, size_t size)
{
    struct bytes *bytes = user;
    bytes->data = reallocate(bytes->data, (int64_t)(bytes->size + size + BYTES_SPARE), 1);
    memcpy(bytes->data + bytes->size, block, size);
    bytes->size += size;
    return true;
}

bool zip_read(struct zip *zip, int32_t member, struct bytes *bytes, struct failure *failure)
{
    *bytes = (struct bytes){.file = format_string("%s/%s", zip->packed->file, zip->names[member]),
                            .data = allocate(BYTES_SPARE, 1),
                            .allowance = zip->packed->allowance};
    return zip_stream(zip, member, append_block, bytes, failure);
}
