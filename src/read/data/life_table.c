#include "read/data/life_table.h"

#include <string.h>

#include "read/table/grid.h"
#include "read/table/labels.h"
#include "read/words.h"
#include "system/system.h"
#include "text/print.h"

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
    int32_t n_tables;
};

/* A labelled column must show the same face, its labels or its codes, as the patients' does. */
static bool match_labels(struct feed *patients, struct table *table, struct failure *failure)
{
    bool has_labels = patients->table.text.form == TEXT_RECORDS || table->text.form == TEXT_RECORDS;
    bool ok = true;
    for (int32_t i = 0; ok && i < patients->n_roles; i++) {
        struct column *own = patients->columns[i];
        if (strcmp(patients->roles[i], "life_table_by") == 0) {
            struct column *other = has_labels ? grid_find_column(table, own->name) : NULL;
            own->face = FACE_LABELS;
            ok = other == NULL || match_faces(&patients->table, own, table, other, failure);
        }
    }
    return ok;
}

/* A workbook may have sheets of contents and notes, so each of its sheets is optional. */
static bool add_table(void *user, struct text *text, const char *sheet, struct failure *failure)
{
    struct chain *chain = user;
    fs_shown key = fs_show("life_table:%d", chain->n_tables + 1);
    struct feed feed = {chain->patients->reader, .key = key.text};
    bool ok = grid_from_text(text, &chain->format, "age,_age,year,_year,rate,mx,qx,prob",
                             &feed.table, failure);
    if (ok && feed.table.n_rows > 0) {
        chain->n_tables++;
        ok = match_labels(chain->patients, &feed.table, failure) && feed_choose(&feed) &&
             feed_describe(&feed, NULL, "file_name", chain->path) &&
             feed_describe(&feed, NULL, "sheet_name", sheet) &&
             feed_describe(&feed, NULL, "optional", sheet != NULL ? "yes" : NULL) &&
             feed_send(&feed);
    }
    feed_free(&feed);
    return ok;
}

bool read_life_table(struct feed *patients, const char *paths)
{
    struct failure *failure = patients->reader->failure;
    struct chain chain = {patients, .format = patients->table.format};
    const struct table_visitor visitor = {add_table, &chain};
    chain.format.missing = NULL;
    chain.format.no_header = false;
    struct ids files = {0};
    split_paths(paths, &files);
    bool ok = files.count > 0 || fail_usage(failure, "--life-table names no file");
    for (int32_t i = 0; ok && i < files.count; i++) {
        int32_t n_before = chain.n_tables;
        chain.path = files.names[i];
        ok = visit_tables(chain.path, &chain.format, &visitor, failure) &&
             (chain.n_tables > n_before || fail_data(failure, "%s is empty", chain.path));
    }
    ids_free(&files);
    return ok;
}
