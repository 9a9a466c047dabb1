/* Which columns of a table have which roles. */
#ifndef FS_ANALYSIS_COLUMNS_H
#define FS_ANALYSIS_COLUMNS_H

#include "analysis/run.h"

/* Column fields[i] has the role names[i]. One column may have several. */
typedef struct {
    int32_t n;
    const char **names;
    const fs_field **fields;
} fs_roles;

/* Both make the table the subject of messages. The second refuses a column that has no values. */
frailscan_status fs_choose_columns(fs_run *run, const fs_input *input, fs_roles *roles);
frailscan_status fs_find_columns(fs_run *run, const fs_input *input, fs_roles *roles);

/* The first column of this name, or else of this name in another case, or NULL. */
const fs_field *fs_field_named(const fs_input *input, const char *name);

/* The first column with this role, or NULL. */
const fs_field *fs_field_for(const fs_roles *roles, const char *role);

/* The kind of table that the model's data are. */
frailscan_table_kind fs_data_kind(const fs_run *run);

/* The table of the population or the controls, or NULL. */
fs_input *fs_at_risk_input(const fs_run *run);

/* Whether the data give the map. */
bool fs_data_are_map(const fs_run *run);

#endif
