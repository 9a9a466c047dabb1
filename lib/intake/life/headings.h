/* The top of a life table: its titles, and the headings of its columns. The columns' names and the
 * rows above the first age are read alike, so it does not matter which the caller took for names.
 */
#ifndef FS_INTAKE_LIFE_HEADINGS_H
#define FS_INTAKE_LIFE_HEADINGS_H

#include "intake/life/words.h"
#include "intake/reading.h"
#include "text/number.h"

typedef struct {
    fs_column column; /* under the name that its heading gives it */
    const fs_column *given;
    fs_facts facts; /* with those of any heading that spans it */
    fs_span ages;   /* that its name stands for; the first is -1 if it is no age */
} fs_heading;

typedef struct {
    int32_t first_row; /* of the data; the number of rows if there are none */
    int32_t count;
    fs_heading *headings;
    fs_facts title; /* what holds for the whole table */
} fs_headings;

frailscan_status fs_read_headings(fs_reading *self, fs_headings *top);

/* Whether any line of the column's heading is `name`, in any case. */
bool fs_is_headed(const fs_headings *top, const fs_heading *heading, const char *name);

/* What a row holds, or with -1 the column's name. A number is written into `room`. */
const char *fs_life_text(const fs_column *column, int32_t row, fs_numeral *room);

static inline bool fs_is_blank(const fs_column *column, int32_t row)
{
    int32_t label = fs_code_at(column, row);
    return label >= 0 ? column->labels[label][0] == '\0' : isnan(fs_number_at(column, row));
}

/* Whether a set of sexes names one sex, or the total, and not a column of each. */
static inline bool fs_is_one_sex(unsigned sexes)
{
    return sexes != 0 && (sexes & (sexes - 1)) == 0;
}

#endif
