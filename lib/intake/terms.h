/* The roles and settings of a table. A new one is a row in terms.c: the front ends pass on whatever
 * frailscan_table_term knows. */
#ifndef FS_INTAKE_TERMS_H
#define FS_INTAKE_TERMS_H

#include <stdbool.h>
#include <stddef.h>

#include "frailscan/table.h"
#include "text/list.h"

typedef struct fs_reading fs_reading;
typedef struct fs_column fs_column;

/* Turns a column's kept rows into outputs. */
typedef frailscan_status fs_reader(fs_reading *reading, const fs_column *column);

typedef struct {
    const char *name;
    unsigned kinds; /* a bit for each frailscan_table_kind that takes it */
    frailscan_term form;
    fs_reader *read;      /* a role's; NULL if another role's reader takes this column too */
    const char *needs;    /* a role that must be there with it, or one of "a|b" */
    const char *excludes; /* likewise, roles that must not */
    const char *choices;  /* a setting's values as "a|b", or NULL for any */
    bool repeats;         /* a role that several columns may have */
} fs_term;

/* Roles are read in this order, and those that repeat in the order of their columns. */
extern const fs_term FS_TERMS[];
extern const size_t FS_N_TERMS;

/* NULL if a table of this kind has no such role or setting. */
const fs_term *fs_find_term(frailscan_table_kind kind, const char *name);

static inline bool fs_is_role(const fs_term *term)
{
    return term->form < FRAILSCAN_TERM_SETTING;
}

/* Refuses a table that lacks a role, or whose roles and settings do not go together.
 * `has_second` tells whether another table holds those at risk, or a life table. */
frailscan_status fs_check_terms(frailscan_context *ctx, const frailscan_table *table,
                                bool has_second);

#endif
