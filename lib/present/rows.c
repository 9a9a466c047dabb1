/* Clusters as rows: one level of keys and plain values. */
#include "present/view.h"

#include <string.h>

static void add_part(fs_pool *pool, fs_json *row, const char *stem, const char *ending,
                     double value)
{
    size_t size = strlen(stem) + strlen(ending) + 1;
    fs_text key = {.bytes = FS_TAKE(pool, char, (int64_t)size), .capacity = size, .is_fixed = true};
    if (key.bytes != NULL) {
        fs_print(&key, "%s%s", stem, ending);
        fs_json_add(row, key.bytes, fs_json_number(pool, value));
    }
}

static void add_sides(fs_pool *pool, fs_json *row, const char *name, const fs_json *sides)
{
    add_part(pool, row, name, "_inside", fs_number_at(sides, "inside"));
    add_part(pool, row, name, "_outside", fs_number_at(sides, "outside"));
}

static fs_json *name_or_null(fs_pool *pool, const char *name)
{
    return name != NULL && *name != '\0' ? fs_json_string(pool, name) : fs_json_number(pool, NAN);
}

static void add_column(const fs_view *view, fs_json *row, const fs_value *value,
                       const fs_cluster_view *cluster)
{
    fs_pool *pool = view->pool;
    const fs_json *own = fs_at(cluster->values, value->key);
    fs_series ends = fs_series_in(cluster->values, value->key);
    switch (value->form) {
    case FS_INTERVAL:
        add_part(pool, row, value->column, "_lower", fs_series_at(ends, 0));
        add_part(pool, row, value->column, "_upper", fs_series_at(ends, 1));
        break;
    case FS_SIDES:
        add_sides(pool, row, value->column, own);
        break;
    case FS_PARAMETERS:
        FS_EACH (parameter, fs_object_at(view->clusters[0].values, value->key)) {
            add_sides(pool, row, parameter->key, fs_json_member(own, parameter->key));
        }
        break;
    case FS_UNIT:
    case FS_WINDOW:
        fs_json_add(row, value->column, name_or_null(pool, fs_name_in(view, cluster, value)));
        break;
    default:
        fs_json_add(row, value->column, fs_json_copy(pool, own));
    }
}

fs_json *fs_flat_cluster(const fs_view *view, const fs_cluster_view *cluster)
{
    static const fs_cluster_view none = {0};
    fs_json *row = fs_json_new(view->pool, FS_JSON_OBJECT);
    fs_json_add(row, "cluster",
                fs_json_count(view->pool, cluster != NULL ? (double)cluster->number : NAN));
    cluster = cluster != NULL ? cluster : &none;
    fs_json_add(row, "direction", fs_json_copy(view->pool, fs_at(cluster->values, "direction")));
    FS_EACH_VALUE (value, FS_OF_CLUSTER) {
        if (value->column != NULL && fs_clusters_have(view, value->key)) {
            add_column(view, row, value, cluster);
        }
    }
    if (view->n_clusters > 0) {
        fs_json_add(row, "note", name_or_null(view->pool, fs_note_of(view, cluster)));
    }
    return row;
}
