/* A group is whatever else a life table goes by, such as the women of one region. */
#ifndef FS_INTAKE_LIFE_GROUPS_H
#define FS_INTAKE_LIFE_GROUPS_H

#include "intake/life/life.h"

/* Writes the key by which a row's group is known in both tables, and its name for messages. */
typedef struct {
    int32_t count;
    int32_t sex; /* which of the columns, or -1 */
    const char *const *names;
    const fs_column **columns;
    const char *stated_sex; /* for a sex that has no column */
    fs_sex_coding coding;
    char *key;
    char name[256];
} fs_group_namer;

/* Check the arena afterwards. */
fs_group_namer fs_group_namer_new(fs_arena *arena, int32_t count, int32_t sex,
                                  const char *const *names, const fs_column **columns);
char *fs_group_key(fs_group_namer *self, int32_t row);
const char *fs_group_name(fs_group_namer *self, int32_t row);

/* FS_MALE, FS_FEMALE or FS_BOTH_SEXES if `text` is a word for one of them, or else 0. */
unsigned fs_sex_of_word(const char *text);

frailscan_status fs_check_shared(const fs_reading *self, int32_t count);

#endif
