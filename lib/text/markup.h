/* The library's messages in the terms of whoever reads them. See frailscan/context.h for the
 * markup.
 */
#ifndef FS_TEXT_MARKUP_H
#define FS_TEXT_MARKUP_H

#include "text/print.h"

/* What a field leaves NULL keeps its backquotes. */
typedef struct {
    /* Spells settings as flags: those whose name, of `length` bytes, it knows. */
    bool (*is_flag)(const char *name, size_t length);
    int32_t n_units;
    char *const *ids;
    const char *table; /* stands for `table` */
    bool (*name_row)(const void *rows, int64_t row, fs_text *out);
    const void *rows;
} fs_audience;

void fs_reword(fs_text *out, const char *message, const fs_audience *audience);

#endif
