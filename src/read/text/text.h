/* Files as text: the one place that knows about encodings and line ends. */
#ifndef SRC_READ_TEXT_H
#define SRC_READ_TEXT_H

#include "read/bytes/bytes.h"
#include "read/format.h"
#include "read/text/codebook.h"

/* All but the first are made by table/cells.h, with a row on each line. */
enum text_form {
    TEXT_PLAIN,
    TEXT_SHEET,  /* the header, titles and notes are to be found, as in a text file */
    TEXT_RECORDS /* the names are on line 0, and the records are numbered from 1 */
};

/* UTF-8 with no mark and no NUL, in which every line ends in \n. A NUL follows it. */
struct text {
    char *file; /* as messages name it */
    char *bytes;
    size_t size;
    enum text_form form;
    struct codebook codebook;
    struct ids clock_times; /* the columns of durations that their program does not show in days */
    char *weight;           /* the column by which SPSS weights its cases, or NULL */
    bool counts_from_1904;  /* it is from a workbook whose day numbers do */
};

/* What messages call a line. */
static inline const char *line_noun(const struct text *text)
{
    return text->form == TEXT_PLAIN ? "line" : "row";
}

/* The file may be packed by gzip, or be alone in a zip archive. `text` is to be freed even after a
 * failure. */
bool text_read(const char *path, const struct file_format *format, struct text *text,
               struct failure *failure);

/* The same for what bytes_read gave. It takes over the bytes, which are still to be freed. */
bool text_from_bytes(struct bytes *bytes, const struct file_format *format, struct text *text,
                     struct failure *failure);
void text_free(struct text *text);

/* The encoding of text that is not Unicode, unless the user or the file names another. */
#define LEGACY_ENCODING "WINDOWS-1252"

bool encoding_is_known(const char *encoding);
bool check_encoding(const struct file_format *format, struct failure *failure);

/* Converts `*size` bytes to UTF-8, with two bytes to spare, and updates `*size`. `complete` is
 * false if it had to stop at bytes that mean nothing in `encoding`. */
char *convert_to_utf8(const char *encoding, char *bytes, size_t *size, bool *complete);

/* Likewise, but says how many of the bytes it got through. */
char *convert_part(const char *encoding, char *bytes, size_t *size, size_t *n_read);

/* Whether `path` ends in `extension`, such as ".shp", in any case. A final .gz is ignored. */
bool has_extension(const char *path, const char *extension);

#endif
