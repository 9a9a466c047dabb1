/* The JSON document: the record, with names in place of numbers. docs/command.md lists its keys. */
#include "present/view.h"

static void name_units(const fs_view *view, fs_json *object, const char *key)
{
    fs_series units = fs_series_in(object, key);
    fs_json *ids = fs_json_new(view->pool, FS_JSON_LIST);
    for (int64_t i = 0; i < units.n; i++) {
        int32_t unit = fs_view_unit(view, units.values[i]);
        fs_json_add(ids, NULL, unit >= 0 ? fs_json_string(view->pool, view->ids[unit]) : NULL);
    }
    if (units.n > 0) {
        fs_json_set(object, key, ids);
    }
}

static void name_cluster(const fs_view *view, const fs_cluster_view *cluster)
{
    const char *note = fs_note_of(view, cluster);
    fs_json_set(cluster->values, "note",
                *note != '\0' ? fs_json_string(view->pool, note) : fs_json_number(view->pool, NAN));
    FS_EACH_VALUE (value, FS_OF_CLUSTER) {
        bool is_named = value->form == FS_UNIT || value->form == FS_WINDOW;
        const char *name = is_named ? fs_name_in(view, cluster, value) : NULL;
        if (name != NULL) {
            fs_json_set(cluster->values, value->key, fs_json_string(view->pool, name));
        } else if (value->form == FS_UNITS) {
            name_units(view, cluster->values, value->key);
        }
    }
}

static void word_check(const fs_view *view, fs_json *check)
{
    static const char *const texts[] = {"assumes", "finding", "advice"};
    for (size_t i = 0; i < sizeof texts / sizeof *texts; i++) {
        const char *words = fs_check_words(view, check, texts[i]);
        if (*words != '\0') {
            fs_json_set(check, texts[i], fs_json_string(view->pool, words));
        }
    }
    name_units(view, check, "units");
}

static void key_by_id(const fs_view *view, fs_json *fit, const char *key)
{
    fs_series values = fs_series_in(fit, key);
    if (values.n == 0) {
        return;
    }
    fs_json *by_id = fs_json_new(view->pool, FS_JSON_OBJECT);
    for (int32_t unit = 0; unit < view->n_units; unit++) {
        fs_json_add(by_id, view->ids[unit], fs_json_number(view->pool, fs_series_at(values, unit)));
    }
    fs_json_set(fit, key, by_id);
}

static void write_document(const fs_view *view, fs_json_style style)
{
    fs_json *fit = fs_at(view->record, "fit");
    for (int32_t c = 0; c < view->n_clusters; c++) {
        name_cluster(view, &view->clusters[c]);
    }
    FS_EACH (check, fs_at(view->record, "checks")) {
        word_check(view, check);
    }
    FS_EACH_VALUE (value, FS_OF_FIT) {
        if (value->form == FS_UNITS) {
            name_units(view, fit, value->key);
        } else if (value->form == FS_BY_UNIT) {
            key_by_id(view, fit, value->key);
        }
    }
    if (fs_json_size(fs_at(view->record, "weights")) == 0) {
        fs_json_remove(view->record, "weights");
    }
    fs_json_remove(view->record, "extra");
    fs_json_write(view->out, view->record, style);
    fs_put(view->out, "\n");
}

void fs_write_document(const fs_view *view)
{
    write_document(view, FS_JSON_INDENTED);
}

void fs_write_exact_document(const fs_view *view)
{
    write_document(view, view->least_count > 0 ? FS_JSON_COMPACT : FS_JSON_EXACT);
}
