/* A scan as a GeoJSON layer (RFC 7946), in the map's own coordinates. */
#include "present/view.h"

static bool winds_anticlockwise(const double *x, const double *y, int64_t n)
{
    double twice_area = 0;
    for (int64_t i = 1; i + 1 < n; i++) {
        twice_area += (x[i] - x[0]) * (y[i + 1] - y[0]) - (x[i + 1] - x[0]) * (y[i] - y[0]);
    }
    return twice_area > 0;
}

/* Outer rings go anticlockwise, and holes clockwise. */
static void put_ring(fs_text *out, const fs_outlines *outlines, fs_outline ring)
{
    const double *x = outlines->x + ring.first, *y = outlines->y + ring.first;
    bool forward = winds_anticlockwise(x, y, ring.n_points) != ring.is_hole;
    for (int64_t i = 0; i <= ring.n_points; i++) {
        int64_t at = (forward ? i : ring.n_points - i) % ring.n_points;
        fs_print(out, "%s[%.15g,%.15g]", i > 0 ? "," : "[", x[at], y[at]);
    }
    fs_put(out, "]");
}

static void put_geometry(const fs_view *view, int32_t unit)
{
    const fs_outlines *outlines = view->outlines;
    if (outlines == NULL) {
        fs_print(view->out, "{\"type\":\"Point\",\"coordinates\":[%.15g,%.15g]}", view->x[unit],
                 view->y[unit]);
        return;
    }
    fs_put(view->out, "{\"type\":\"MultiPolygon\",\"coordinates\":[[");
    for (int64_t r = outlines->first_ring[unit]; r < outlines->first_ring[unit + 1]; r++) {
        if (r > outlines->first_ring[unit]) {
            fs_put(view->out, outlines->rings[r].is_hole ? "," : "],[");
        }
        put_ring(view->out, outlines, outlines->rings[r]);
    }
    fs_put(view->out, "]]}");
}

/* The unit's own properties lie on the stack, and lead into those that its cluster shares. */
static void put_properties(const fs_view *view, int32_t unit, const fs_json *cluster)
{
    fs_json own[1 + FS_FIT_ARRAYS] = {{.kind = FS_JSON_STRING, .text = view->ids[unit]}};
    fs_json properties = {.kind = FS_JSON_OBJECT};
    fs_json *last = fs_json_add(&properties, "unit", &own[0]);
    const fs_json *fit = fs_at(view->record, "fit");
    FS_EACH_VALUE (value, FS_OF_FIT) {
        if (value->form == FS_BY_UNIT && fs_series_in(fit, value->key).n > 0) {
            fs_json *property = &own[1 + value->which];
            property->number = fs_series_at(fs_series_in(fit, value->key), unit);
            last = fs_json_add(&properties, value->column, property);
        }
    }
    last->next = fs_json_first(cluster);
    fs_json_write(view->out, &properties, FS_JSON_COMPACT);
}

/* The RFC dropped this member, but without it QGIS takes projected coordinates for degrees. */
static void put_crs(const fs_view *view)
{
    const fs_json *crs = fs_at(view->record, "extra.crs");
    if (crs != NULL && !view->lonlat) {
        fs_put(view->out, "\"crs\":{\"type\":\"name\",\"properties\":{\"name\":");
        fs_json_write(view->out, crs, FS_JSON_COMPACT);
        fs_put(view->out, "}},");
    }
}

void fs_write_geojson(const fs_view *view)
{
    const fs_json **rows = FS_TAKE(view->pool, const fs_json *, view->n_clusters + 1);
    if (rows == NULL) {
        return;
    }
    for (int32_t number = 0; number <= view->n_clusters; number++) {
        rows[number] = fs_flat_cluster(view, number > 0 ? &view->clusters[number - 1] : NULL);
    }
    fs_put(view->out, "{\"type\":\"FeatureCollection\",");
    put_crs(view);
    fs_put(view->out, "\"features\":[\n");
    for (int32_t unit = 0; unit < view->n_units; unit++) {
        fs_put(view->out, "{\"type\":\"Feature\",\"properties\":");
        put_properties(view, unit, rows[view->cluster_of[unit]]);
        fs_put(view->out, ",\"geometry\":");
        put_geometry(view, unit);
        fs_put(view->out, unit + 1 < view->n_units ? "},\n" : "}\n");
    }
    fs_put(view->out, "]}\n");
}
