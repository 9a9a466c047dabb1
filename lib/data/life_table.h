/* The inside of a life table. */
#ifndef FS_DATA_LIFE_TABLE_H
#define FS_DATA_LIFE_TABLE_H

#include "base/arena.h"
#include "frailscan/life_table.h"

/* Nobody is known to have lived beyond 122 years. */
enum { FS_OLDEST_AGE = 130 };

/* One group's deaths per person-year. */
typedef struct {
    int32_t first_age, n_ages;
    int32_t first_year, n_years;
    double *rates; /* a row of ages for each year */
} fs_life_page;

struct frailscan_life_table {
    fs_arena arena;
    int32_t n_groups;
    fs_life_page *pages;
};

typedef struct {
    int64_t n;
    const int32_t *group; /* or NULL */
    const int32_t *year, *age;
    const double *rate;
    const char *const *group_names; /* for messages, as in "sex 1"; or NULL */
} fs_life_cells;

/* Checks the cells and lays them out in `arena`. An error's index is that of a cell. */
frailscan_status fs_life_table_fill(frailscan_context *ctx, fs_arena *arena,
                                    const fs_life_cells *cells, frailscan_life_table *table);

/* Refuses numbers that cannot be deaths per person-year. An error's index is that of a cell. */
frailscan_status fs_check_life_rates(frailscan_context *ctx, const fs_life_cells *cells);

/* As in "age 50 in 2010, with sex 1". The year may be 0, and the group's name NULL. */
typedef struct {
    char text[320];
} fs_life_cell_name;
fs_life_cell_name fs_name_life_cell(int32_t age, int32_t year, const char *group_name);

#endif
