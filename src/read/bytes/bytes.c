#include "read/bytes/bytes.h"

#include "alloc.h"
#include "read/bytes/gzip.h"
#include "read/bytes/kind.h"
#include "system/system.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* ---- Limits ---- */

/* Deflate can reach 1,032 to 1, where a table reaches about 10. Any file may unpack to the floor,
 * which takes a fraction of a second. */
enum { MAX_RATIO = 200, FLOOR_MIB = 128 };

size_t allowance_for(size_t size)
{
    size_t floor = (size_t)FLOOR_MIB << 20;
    if (size > MAX_FILE_SIZE / MAX_RATIO) {
        return MAX_FILE_SIZE;
    }
    return size * MAX_RATIO > floor ? size * MAX_RATIO : floor;
}

bool fail_too_large(const char *file, struct failure *failure)
{
    return fail_data(failure, "%s is over the limit of %d GiB. Keep only the columns that you use",
                     file, MAX_FILE_GIB);
}

bool fail_unpacked_size(const char *file, size_t allowance, struct failure *failure)
{
    if (allowance == MAX_FILE_SIZE) {
        return fail_data(
            failure, "%s unpacks to over the limit of %d GiB. Keep only the columns that you use",
            file, MAX_FILE_GIB);
    }
    return fail_data(failure,
                     "%s unpacks to over the limit of %d MiB or %d times its size, whichever is "
                     "more. If you trust it, unpack it yourself or save it as CSV",
                     file, FLOOR_MIB, MAX_RATIO);
}

/* ---- Reading ---- */

/* Looks at the first block before it reads on, so that a wrong file is refused at once. */
static bool read_stream(FILE *stream, struct bytes *bytes, struct failure *failure)
{
    struct file_status status = stream_status(stream);
    size_t expected = status.type == PLAIN_FILE ? (size_t)status.size : 0;
    size_t capacity = FIRST_BLOCK;
    while (expected <= MAX_FILE_SIZE && bytes->size <= MAX_FILE_SIZE) {
        bytes->data = reallocate(bytes->data, (int64_t)(capacity + BYTES_SPARE), 1);
        bytes->size += fread(bytes->data + bytes->size, 1, capacity - bytes->size, stream);
        if (ferror(stream)) {
            return fail_data(failure, "cannot read %s: %s", bytes->file, strerror(errno));
        }
        if (capacity == FIRST_BLOCK && !find_kind(bytes, failure)) {
            return false;
        }
        if (bytes->size < capacity && bytes->size <= MAX_FILE_SIZE) {
            bytes->allowance = allowance_for(bytes->size);
            return true;
        }
        capacity = expected >= capacity ? expected + 1 : 2 * capacity;
    }
    return fail_too_large(bytes->file, failure);
}

static bool read_file(const char *path, struct bytes *bytes, struct failure *failure)
{
    if (strcmp(path, "-") == 0) {
        bytes->file = copy_string("standard input");
        if (feof(stdin)) {
            return fail_usage(failure, "only one file can be standard input (-)");
        }
        return read_stream(stdin, bytes, failure);
    }
    bytes->file = copy_string(path);
    FILE *stream = open_file(path, "rb");
    if (stream == NULL) {
        return fail_data(failure, "cannot %s %s: %s", errno == EISDIR ? "read" : "open", path,
                         strerror(errno));
    }
    bool ok = read_stream(stream, bytes, failure);
    fclose(stream);
    return ok;
}

/* A download may be packed a second time on its way. But a file can also unpack to itself. */
static bool unpack(struct bytes *bytes, struct failure *failure)
{
    enum { MAX_LAYERS = 2 };
    for (int layer = 0; bytes->kind == KIND_GZIP; layer++) {
        if (layer == MAX_LAYERS) {
            return fail_data(failure, "%s is over the limit of %d layers of gzip. Unpack it",
                             bytes->file, MAX_LAYERS);
        }
        if (!gunzip(bytes, failure) || !find_kind(bytes, failure)) {
            return false;
        }
    }
    return true;
}

bool bytes_read(const char *path, struct bytes *bytes, struct failure *failure)
{
    *bytes = (struct bytes){0};
    return read_file(path, bytes, failure) && unpack(bytes, failure);
}

bool bytes_recognise(struct bytes *bytes, struct failure *failure)
{
    return find_kind(bytes, failure) && unpack(bytes, failure);
}

void bytes_free(struct bytes *bytes)
{
    free(bytes->file);
    free(bytes->data);
    *bytes = (struct bytes){0};
}
