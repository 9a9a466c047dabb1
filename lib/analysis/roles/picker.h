/* Finds the columns of one table, and gives them roles. */
#ifndef FS_ANALYSIS_ROLES_PICKER_H
#define FS_ANALYSIS_ROLES_PICKER_H

#include "analysis/columns.h"

typedef struct {
    fs_run *run;
    const fs_input *input;
    fs_roles roles;
    const char **claims; /* by column number: the role that has it to itself, or NULL */
} fs_picker;

bool fs_has_column(const void *input, const char *name);

/* The first of the names "a|b" that is a column's, or NULL. */
const char *fs_find_any_column(const fs_input *input, const char *names);

bool fs_has_header(const fs_input *input);

/* `wanted` is a name, or a number from 1. A refusal advises the `settings`, unless they are NULL.
 */
frailscan_status fs_find_column(const fs_picker *self, const char *settings, const char *wanted,
                                const fs_field **found);

void fs_add_role(fs_picker *self, const char *role, const fs_field *field);

/* Objects if another role has claimed the column. */
frailscan_status fs_claim_column(fs_picker *self, const char *role, const fs_field *field);

/* What the table, or else a setting, says is the column of this role; or NULL. */
const char *fs_column_given(const fs_picker *self, const char *role);

frailscan_status fs_pick_named(fs_picker *self, const char *role, const char *settings,
                               const char *wanted);

/* The column that the role's setting names, or else `otherwise`. */
frailscan_status fs_pick_among(fs_picker *self, const char *role, const char *settings,
                               const char *otherwise);

/* The same, with the role's own name for `otherwise`. */
frailscan_status fs_pick(fs_picker *self, const char *role);

/* The column that the table says has the role; or else one of the `names` "a|b", or without a
 * header, that at `place`. */
frailscan_status fs_pick_fixed(fs_picker *self, const char *role, const char *names, int place);

/* ---- The map and the data ---- */

frailscan_status fs_pick_map(fs_picker *self);

/* The column named unit, or else the one named as the map's ids. */
frailscan_status fs_name_units(const fs_picker *self, const char **name);

frailscan_status fs_pick_units(fs_picker *self, int place);

frailscan_status fs_pick_data(fs_picker *self);

frailscan_status fs_pick_at_risk(fs_picker *self);

#endif
