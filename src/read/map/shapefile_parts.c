#include "read/map/shapefile_parts.h"

#include "alloc.h"
#include "system/system.h"

#include <stdlib.h>
#include <string.h>

static const char *const extensions[N_SHAPEFILE_PARTS][2] = {
    {".shp", ".SHP"}, {".shx", ".SHX"}, {".dbf", ".DBF"}, {".prj", ".PRJ"}, {".cpg", ".CPG"}};

static bool find_part(const char *path, struct zip *zip, const char *extension, struct bytes *part,
                      struct failure *failure)
{
    char *sibling = format_string("%.*s%s", (int)(strrchr(path, '.') - path), path, extension);
    if (zip == NULL && file_exists(sibling)) {
        part->file = sibling;
        return true;
    }
    int32_t member = zip != NULL ? zip_find(zip, sibling) : -1;
    free(sibling);
    return member < 0 || zip_read(zip, member, part, failure);
}

bool shapefile_find(const char *path, struct zip *zip, enum shapefile_part first,
                    struct shapefile *shapefile, struct failure *failure)
{
    bool ok = true;
    *shapefile = (struct shapefile){0};
    for (enum shapefile_part part = first; part < N_SHAPEFILE_PARTS; part++) {
        for (int i = 0; ok && i < 2 && shapefile->parts[part].file == NULL; i++) {
            ok = find_part(path, zip, extensions[part][i], &shapefile->parts[part], failure);
        }
    }
    return ok;
}

void shapefile_free(struct shapefile *shapefile)
{
    for (enum shapefile_part part = 0; part < N_SHAPEFILE_PARTS; part++) {
        bytes_free(&shapefile->parts[part]);
    }
}

char *shapefile_take_text(struct shapefile *shapefile, enum shapefile_part part)
{
    struct bytes *bytes = &shapefile->parts[part];
    struct file_format plain = {0};
    struct text text = {0};
    struct failure ignored = {0};
    bool found = bytes->file != NULL &&
                 (bytes->data == NULL ? text_read(bytes->file, &plain, &text, &ignored)
                                      : text_from_bytes(bytes, &plain, &text, &ignored));
    char *copy = found ? copy_string(text.bytes) : NULL;
    failure_free(&ignored);
    text_free(&text);
    return copy;
}

/* ---- shapelib's hooks ---- */

/* A part that is being read, from the disk or from memory. */
struct cursor {
    FILE *file;
    const char *data;
    size_t size, at;
};

/* Before shapelib 1.6, the hook that opens a file is given nothing but its name. */
static const struct shapefile *being_opened;

static SAFile open_cursor(const struct bytes *bytes)
{
    FILE *file = bytes->data == NULL && bytes->file != NULL ? open_file(bytes->file, "rb") : NULL;
    if (file == NULL && bytes->data == NULL) {
        return NULL;
    }
    struct cursor *cursor = allocate(1, sizeof *cursor);
    *cursor = (struct cursor){file, bytes->data, bytes->size, 0};
    return (SAFile)cursor;
}

/* The .cpg is kept from shapelib, which then tells the .dbf's own code page. */
#ifdef SHAPELIB_VERSION_MAJOR
static SAFile open_part(const char *name, const char *access, __attribute__((unused)) void *user)
#else
static SAFile open_part(const char *name, const char *access)
#endif
{
    (void)access;
    for (enum shapefile_part part = 0; part <= PART_DBF; part++) {
        if (has_extension(name, extensions[part][0])) {
            return open_cursor(&being_opened->parts[part]);
        }
    }
    return NULL;
}

static SAOffset read_part(void *to, SAOffset size, SAOffset count, SAFile part)
{
    struct cursor *cursor = (struct cursor *)part;
    if (cursor->file != NULL) {
        return (SAOffset)fread(to, size, count, cursor->file);
    }
    size_t left = size > 0 ? (cursor->size - cursor->at) / size : 0;
    size_t taken = count < left ? count : left;
    memcpy(to, cursor->data + cursor->at, taken * size);
    cursor->at += taken * size;
    return (SAOffset)taken;
}

static SAOffset seek_part(SAFile part, SAOffset offset, int whence)
{
    struct cursor *cursor = (struct cursor *)part;
    if (cursor->file != NULL) {
        return (SAOffset)fseek(cursor->file, (long)offset, whence);
    }
    size_t from = whence == SEEK_SET ? 0 : whence == SEEK_CUR ? cursor->at : cursor->size;
    bool is_within = offset <= cursor->size - from;
    cursor->at = is_within ? from + offset : cursor->at;
    return !is_within;
}

static SAOffset tell_part(SAFile part)
{
    struct cursor *cursor = (struct cursor *)part;
    return cursor->file != NULL ? (SAOffset)ftell(cursor->file) : (SAOffset)cursor->at;
}

static int close_part(SAFile part)
{
    struct cursor *cursor = (struct cursor *)part;
    int status = cursor->file != NULL ? fclose(cursor->file) : 0;
    free(cursor);
    return status;
}

static void ignore_message(const char *message)
{
    (void)message;
}

/* Nothing is written, so the hooks for that stay NULL. */
static SAHooks hooks_for(const struct shapefile *shapefile)
{
    being_opened = shapefile;
    return (SAHooks){.FOpen = open_part,
                     .FRead = read_part,
                     .FSeek = seek_part,
                     .FTell = tell_part,
                     .FClose = close_part,
                     .Error = ignore_message,
                     .Atof = atof};
}

SHPHandle shapefile_open_shapes(const struct shapefile *shapefile)
{
    SAHooks hooks = hooks_for(shapefile);
    return SHPOpenLL("map.shp", "rb", &hooks);
}

DBFHandle shapefile_open_attributes(const struct shapefile *shapefile)
{
    SAHooks hooks = hooks_for(shapefile);
    return DBFOpenLL("map.dbf", "rb", &hooks);
}
