/* The members of a zip archive that is in memory, through libarchive. */
#ifndef SRC_READ_ZIP_H
#define SRC_READ_ZIP_H

#include "read/bytes/bytes.h"

struct zip {
    const struct bytes *packed;
    int32_t count;
    char **names;      /* with their folders, in UTF-8. Folders and macOS's extras are left out */
    size_t unpacked;   /* so far: the members that are read share the archive's allowance */
    struct walk *walk; /* where the last of them was, or NULL */
};

/* `packed` must outlive the zip, which is to be closed even after a failure. */
bool zip_open(const struct bytes *packed, struct zip *zip, struct failure *failure);
void zip_close(struct zip *zip);

/* The member with this name, in any case of ASCII letters, or -1. */
int32_t zip_find(const struct zip *zip, const char *name);

/* Unpacks a member as it is, under the name "ARCHIVE/MEMBER". Its kind is left to bytes_recognise.
 * `bytes` is to be freed even after a failure. */
bool zip_read(struct zip *zip, int32_t member, struct bytes *bytes, struct failure *failure);

/* Unpacks a member block by block, until its end or until `sink` returns false, which is no
 * failure. */
typedef bool (*zip_sink)(void *user, const char *block, size_t size);
bool zip_stream(struct zip *zip, int32_t member, zip_sink sink, void *user,
                struct failure *failure);

#endif
