#include "read/data/life_table.h"

#include <string.h>

#include "read/map/layer.h"
#include "read/table/grid.h"
#include "read/table/labels.h"
#include "read/words.h"
#include "system/system.h"

static bool is_a_file(const void *unused, const char *path)
{
    (void)unused;
    return file_exists(path);
}

void split_paths(const char *paths, struct ids *each)
{
    split_known(paths, is_a_file, NULL, each);
}

struct chain {
    struct feed *patients;
    struct file_format format;
    const char *path;
    frailscan_intake *intake; /* of all the tables so far */
    int64_t n_cells;          /* that this file has given */
    size_t largest;           /* of its sheets */
    bool insists;             /* that the largest be a life table */
};

/* A labelled column must show the same face, its labels or its codes, as the patients' does. */
static bool match_labels(struct feed *patients, struct column *own, struct table *table,
                         struct failure *failure)
{
    struct column *other =
        patients->table.text.form == TEXT_RECORDS || table->text.form == TEXT_RECORDS
            ? grid_find_column(table, own->name)
            : NULL;
    own->face = FACE_LABELS;
    return other == NULL || match_faces(&patients->table, own, table, other, failure);
}

static bool describe(const struct chain *chain, const char *sheet, struct feed *feed,
                     struct failure *failure)
{
    struct feed *patients = chain->patients;
    for (int32_t i = 0; i < feed->table.n_columns; i++) {
        feed_add(feed, "column", &feed->table.columns[i]);
    }
    feed_add_setting(feed, "file_name", chain->path);
    if (sheet != NULL) {
        feed_add_setting(feed, "sheet_name", sheet);
        feed_add_setting(feed, "optional", chain->insists ? "no" : "yes");
    }
    bool ok = true;
    for (const struct part *at = patients->parts; at < patients->parts + patients->n_parts; at++) {
        if (ok && strcmp(at->role, "life_table_by") == 0) {
            feed_add_setting(feed, "shared", at->column->name);
            ok = match_labels(patients, at->column, &feed->table, failure);
        }
    }
    return ok;
}

static bool add_table(void *user, struct text *text, const char *sheet, struct failure *failure)
{
    struct chain *chain = user;
    if (sheet != NULL && chain->insists && text->size < chain->largest) {
        return true;
    }
    chain->largest = text->size > chain->largest ? text->size : chain->largest;
    const struct feed *patients = chain->patients;
    struct feed feed = {patients->ctx, patients->map, FRAILSCAN_TABLE_LIFE,
                        .n_flags = patients->n_flags, .flags = patients->flags};
    struct rows rows = {0};
    bool ok = grid_from_text(text, &chain->format, "age,_age,year,_year,rate,mx,qx,prob",
                             &feed.table, failure);
    if (ok && feed.table.n_rows > 0) {
        feed.at_risk = chain->intake;
        chain->intake = NULL;
        ok = describe(chain, sheet, &feed, failure) &&
             feed_intake(&feed, &chain->intake, &rows, failure);
    }
    chain->n_cells += rows.n_elements;
    rows_free(&rows);
    feed_free(&feed);
    return ok;
}

/* Sheets of contents and notes are passed over. If all are, the largest is made to say why. */
static bool add_file(struct chain *chain, struct failure *failure)
{
    const struct table_visitor visitor = {add_table, chain};
    chain->n_cells = 0;
    chain->largest = 0;
    bool ok = true;
    for (int pass = 0; ok && pass < 2 && chain->n_cells == 0; pass++) {
        chain->insists = pass == 1;
        ok = visit_tables(chain->path, &chain->format, &visitor, failure);
    }
    return ok && (chain->n_cells > 0 || fail_data(failure, "%s is empty", chain->path));
}

bool read_life_table(struct feed *patients, const char *paths, frailscan_intake **intake,
                     struct failure *failure)
{
    struct chain chain = {patients, .format = patients->table.format};
    chain.format.missing = NULL;
    chain.format.no_header = false;
    struct ids files = {0};
    split_paths(paths, &files);
    bool ok = files.count > 0 || fail_usage(failure, "--life-table names no file");
    for (int32_t i = 0; ok && i < files.count; i++) {
        chain.path = files.names[i];
        ok = add_file(&chain, failure);
    }
    ids_free(&files);
    *intake = chain.intake;
    return ok;
}
