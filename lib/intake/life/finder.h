/* What the two halves of the search for a life table's layout share. */
#ifndef FS_INTAKE_LIFE_FINDER_H
#define FS_INTAKE_LIFE_FINDER_H

#include "intake/life/layout.h"

typedef enum { UNUSED, AGES, YEARS, RATES, KEYS } fs_column_use;

typedef struct {
    fs_reading *reading;
    fs_life_layout *layout;
    fs_heading *headings;
    int32_t count;
    fs_column_use *uses;
    bool needs_sexed_columns; /* patients are matched by sex, and no column holds it */
    bool is_optional;
    bool is_no_table;
} fs_life_finder;

/* stated.c: takes what the caller says, by roles and by life_table_columns. */
frailscan_status fs_take_stated_columns(fs_life_finder *self);

/* Says what the table has, what it lacks, and how to give that; or passes over an optional one. */
frailscan_status fs_refuse_layout(fs_life_finder *self, const char *lack, const char *advice);

bool fs_is_sex_name(const char *name);

#endif
