/* Builds a table from cells that are already apart: a sheet's, a data set's, a map's attributes.
 *
 *     cells_begin; for each row, the names first: cells_add_..., cells_end_row; cells_finish
 *
 * The result is a text that table_from_text takes. No delimiter or decimal mark is guessed in it.
 */
#ifndef SRC_READ_CELLS_H
#define SRC_READ_CELLS_H

#include "read/text/text.h"

struct cells {
    struct text text;
    size_t capacity;
    size_t limit;
    bool is_full;         /* cells past the limit are dropped, and cells_finish fails */
    bool has_row;         /* that has been ended */
    int32_t column;       /* the next in this row, from 0; raise it to skip empty cells */
    int32_t n_delimiters; /* written in this row: empty cells at its end take no room */
    const char *encoding; /* --encoding */
    const char *declared; /* the encoding that the file states, if text comes in it; or NULL */
    bool has_guessed;     /* at the encoding of some cell */
    bool has_mended;      /* a label or a name, with a byte that means nothing in its encoding */
};

/* `form` is TEXT_RECORDS or TEXT_SHEET. `limit` is the source's allowance, or MAX_FILE_SIZE. */
void cells_begin(struct cells *cells, const char *file, enum text_form form,
                 const struct file_format *format, size_t limit);

/* NULL is an empty cell. What is not UTF-8 is read as a text file would be. If that fails, the cell
 * is refused when it is used. */
void cells_add_text(struct cells *cells, const char *text);

/* NaN is an empty cell. A float keeps the digits that were typed: 0.1, not 0.100000001. */
void cells_add_number(struct cells *cells, double value);
void cells_add_float(struct cells *cells, float value);

/* A date, in seconds from the start of 1970. A time of day is kept to the second. */
void cells_add_date(struct cells *cells, double seconds);

/* A cell that has no value because of an error, such as "#REF!". It is refused if it is used. */
void cells_add_error(struct cells *cells, const char *error);

/* The error of a formula that has no value. */
#define UNSAVED_FORMULA "=..."

/* What stands for a byte that means nothing in its encoding. */
#define BAD_BYTE "\xef\xbf\xbd"

void cells_end_row(struct cells *cells);

/* Hands over the text, which is to be freed even after a failure. */
bool cells_finish(struct cells *cells, struct text *text, struct failure *failure);

/* In place of cells_finish, if the cells are not wanted. After it, this does nothing. */
void cells_free(struct cells *cells);

/* ---- For those who compare other text with the cells ---- */

enum { CELL_DELIMITER = '\x1f', CELL_ERROR = '\x1e', NUMBER_TEXT_SIZE = 32 };

/* What cells_add_number writes. */
void write_number(double value, char text[NUMBER_TEXT_SIZE]);

/* What a table holds after cells_add_text. The caller frees it. */
char *cells_clean_text(struct cells *cells, const char *text);

#endif
