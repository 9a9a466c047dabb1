/* Life tables in the intake. Each file, sheet or data frame adds its cells to those before it, and
 * they become a rate for every single age and year when the patients are read against them.
 *
 *     words.c     what a heading or a cell says     cells.c  from rows to numbers
 *     headings.c  the titles and the header         bands.c  from numbers to rates
 *     stated.c    the columns that the caller names parts.c  several tables as one
 *     layout.c    which of the others holds what    pages.c  to single ages and years
 *     groups.c    sexes, regions and the like */
#ifndef FS_INTAKE_LIFE_H
#define FS_INTAKE_LIFE_H

#include "data/life_table.h"
#include "intake/reading.h"

/* From this age a table may close, and its last rate stands for those that are missing. */
enum { FS_OLDEST_AGES = 85 };

/* The width of a band such as 85+. */
enum { FS_OPEN_BAND = FS_OLDEST_AGE + 1 };

/* One rate as it was published: for a band of ages, in a period of years. */
typedef struct {
    int32_t group;
    int32_t first_year, last_year; /* both 0 if the table has no years */
    int32_t age, n_ages;
    double rate; /* NaN if it is missing */
} fs_life_band;

/* How the sexes are written in one table. */
typedef struct {
    bool as_words, as_numbers;
    bool has_0, has_2;
} fs_sex_coding;

/* The bands of one file, sheet or data frame. */
typedef struct fs_life_part fs_life_part;

struct fs_life_intake {
    int64_t n; /* bands, in all the parts */
    fs_life_part *last;
    bool has_years, lacks_years;
    fs_names groups; /* the key of each */
    const char **group_names;
    int32_t n_shared;
    int32_t shared_sex; /* which of the shared columns is the sex, or -1 */
    fs_sex_coding coding;
    unsigned unshared_sexes; /* those that it has, if patients are not matched by sex */
};

/* bands.c: reads a table of the kind FRAILSCAN_TABLE_LIFE. */
frailscan_status fs_read_life_table(fs_reading *self);

/* parts.c. Bands are ordered by group, period and age. */
int fs_compare_life_periods(const fs_life_band *a, const fs_life_band *b);
int fs_compare_life_bands(const void *first, const void *second, const void *unused);

/* Adds bands that are in order. `repeat` is one that an earlier part has too, or -1. */
frailscan_status fs_add_life_part(fs_reading *self, struct fs_life_intake *life, int32_t count,
                                  const fs_life_band *bands, int32_t *repeat);

/* All the bands, in order. Check the arena afterwards. */
fs_life_band *fs_join_life_parts(fs_arena *arena, const struct fs_life_intake *life);

/* groups.c: adds the output life_table_by to patients who are read against a life table. */
frailscan_status fs_find_groups(fs_reading *self);

/* pages.c: then gives their intake its `life_table`. */
frailscan_status fs_make_life_pages(fs_reading *self);

#endif
