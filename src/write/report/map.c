/* The map: clusters outlined over shaded units, each with its details on hover. */
#include <inttypes.h>
#include <string.h>

#include "write/report/canvas.h"
#include "write/report/page.h"
#include "write/report/plot.h"
#include "write/report/shading.h"

enum { NAME_WIDTH = 64, NAME_HEIGHT = 40 }; /* in the units of the SVG */
enum { MOST_LINKS = 2000, MOST_NAMES = 120, LONGEST_NAME = 3 };

struct drawing {
    const struct page *page;
    struct canvas canvas;
    struct shading shading;
};

static void put_details(const struct drawing *drawing, int32_t unit)
{
    const struct page *page = drawing->page;
    const char *events = page->model->outcome->events;
    fputs("<title>", page->out);
    put_unit(page, unit);
    fprintf(page->out, "\n%s: %s", drawing->shading.name,
            numeral_rounded(drawing->shading.values[unit]).text);
    if (page->individuals != NULL) {
        fprintf(page->out, "\nIndividuals: %s", numeral_count(page->individuals[unit]).text);
    }
    if (events != NULL) {
        fprintf(page->out, "\n%s: %s", events, numeral_count(page->observed.values[unit]).text);
    }
    if (page->expected.n > 0) {
        fprintf(page->out, "\nExpected: %s", numeral_rounded(page->expected.values[unit]).text);
    }
    int64_t number = page->cluster_of[unit];
    if (number > 0) {
        fprintf(page->out, "\nCluster %" PRId64 " (%s)", number,
                standing_of(page->clusters[number - 1]));
    }
    fputs("</title>", page->out);
}

static void draw_unit(const struct drawing *drawing, int32_t unit)
{
    FILE *out = drawing->page->out;
    const struct canvas *canvas = &drawing->canvas;
    const char *element = canvas_has_polygons(canvas) ? "path" : "circle";
    fprintf(out, "<%s class='s%d' ", element, shade_of(&drawing->shading, unit));
    if (canvas_has_polygons(canvas)) {
        fputs("d='", out);
        put_rings(out, canvas, unit);
        fputs("'>", out);
    } else {
        fprintf(out, "cx='%.0f' cy='%.0f' r='%.0f'>", canvas->center[unit].x,
                canvas->center[unit].y, canvas->dot_radius);
    }
    put_details(drawing, unit);
    fprintf(out, "</%s>\n", element);
}

/* Dots have no borders to show who neighbours whom. */
static void draw_links(const struct drawing *drawing)
{
    const struct page *page = drawing->page;
    const struct spot *center = drawing->canvas.center;
    fputs("<path class='links' d='", page->out);
    for (int32_t unit = 0; unit < page->n_units; unit++) {
        int64_t n = 0;
        const int32_t *neighbors = NULL;
        frailscan_graph_neighbors(page->report->ctx, page->report->map->graph, unit, &n,
                                  &neighbors);
        for (int64_t i = 0; i < n && neighbors[i] < unit; i++) {
            fprintf(page->out, "M%.0f %.0f %.0f %.0f", center[unit].x, center[unit].y,
                    center[neighbors[i]].x, center[neighbors[i]].y);
        }
    }
    fputs("'/>\n", page->out);
}

static const char *style_of(struct cluster cluster)
{
    return cluster.significant ? "significant" : "doubtful";
}

/* Polygons need no union: they are stroked thickly, then drawn again over the strokes within. */
static void draw_cluster(const struct drawing *drawing, int64_t c)
{
    FILE *out = drawing->page->out;
    struct cluster cluster = drawing->page->clusters[c];
    if (canvas_has_polygons(&drawing->canvas)) {
        fprintf(out,
                "<use class='halo' href='#cluster-%" PRId64 "'/>"
                "<use class='outline %s' href='#cluster-%" PRId64 "'/>\n",
                c + 1, style_of(cluster), c + 1);
    } else {
        fprintf(out, "<path class='hull %s' d='", style_of(cluster));
        put_hull(out, &drawing->canvas, cluster.n_units, cluster.units);
        fputs("'/>\n", out);
    }
    fprintf(out, "<g class='units'><g id='cluster-%" PRId64 "'>\n", c + 1);
    for (int64_t i = 0; i < cluster.n_units; i++) {
        draw_unit(drawing, cluster.units[i]);
    }
    fputs("</g></g>\n", out);
}

/* A tag that points down at the top of the cluster, so that it cannot hide a small one. */
static void draw_badge(const struct drawing *drawing, int64_t c)
{
    struct cluster cluster = drawing->page->clusters[c];
    struct spot top = canvas_top(&drawing->canvas, cluster.n_units, cluster.units);
    fprintf(drawing->page->out,
            "<g class='badge %s' transform='translate(%.0f %.0f)'>"
            "<path d='M0 0l-18-22h-30v-84h96v84h-30z'/><text y='-44'>%" PRId64 "</text></g>\n",
            style_of(cluster), top.x, top.y - 4, c + 1);
}

static bool has_short_ids(const struct page *page)
{
    for (int32_t unit = 0; unit < page->n_units; unit++) {
        if (strlen(page->report->map->ids.names[unit]) > LONGEST_NAME) {
            return false;
        }
    }
    return true;
}

/* Paper has no hover, so a small map names its units, but for those that would collide. */
static void draw_names(const struct drawing *drawing)
{
    const struct page *page = drawing->page;
    const struct spot *center = drawing->canvas.center;
    fputs("<g class='names'>", page->out);
    for (int32_t unit = 0; unit < page->n_units; unit++) {
        bool collides = false;
        for (int32_t other = 0; other < page->n_units; other++) {
            collides |= other != unit && fabs(center[other].x - center[unit].x) < NAME_WIDTH &&
                        fabs(center[other].y - center[unit].y) < NAME_HEIGHT;
        }
        if (!collides) {
            fprintf(page->out, "<text x='%.0f' y='%.0f'>", center[unit].x, center[unit].y + 15);
            put_unit(page, unit);
            fputs("</text>", page->out);
        }
    }
    fputs("</g>\n", page->out);
}

static void draw_scale_bar(const struct drawing *drawing)
{
    const struct canvas *canvas = &drawing->canvas;
    double kilometres = round_step(0.06 * CANVAS_WIDTH / canvas->scale);
    double length = kilometres * canvas->scale;
    fprintf(drawing->page->out,
            "<g class='scale' transform='translate(%.0f %.0f)'><path d='M0 -20V0H%.0fV-20'/>"
            "<text x='%.0f' y='4'>%g km</text></g>\n",
            canvas->left, canvas->height - 30, length, length + 24, kilometres);
}

static void draw_units(const struct drawing *drawing)
{
    const struct page *page = drawing->page;
    if (!canvas_has_polygons(&drawing->canvas) &&
        frailscan_graph_edge_count(page->report->map->graph) <= MOST_LINKS) {
        draw_links(drawing);
    }
    fputs("<g class='units'>\n", page->out);
    for (int32_t unit = 0; unit < page->n_units; unit++) {
        if (page->cluster_of[unit] == 0 || !page_features(page, page->cluster_of[unit] - 1)) {
            draw_unit(drawing, unit);
        }
    }
    fputs("</g>\n", page->out);
    for (int64_t c = page->n_clusters - 1; c >= 0; c--) {
        if (page_features(page, c)) {
            draw_cluster(drawing, c);
        }
    }
}

static void draw_labels(const struct drawing *drawing)
{
    const struct page *page = drawing->page;
    if (page->n_units <= MOST_NAMES && has_short_ids(page)) {
        draw_names(drawing);
    }
    for (int64_t c = page->n_clusters - 1; c >= 0; c--) {
        if (page_features(page, c)) {
            draw_badge(drawing, c);
        }
    }
    if (page->report->map->coordinates == FRAILSCAN_LONLAT) {
        draw_scale_bar(drawing);
    }
}

static void put_key(const struct drawing *drawing)
{
    const struct page *page = drawing->page;
    fputs("<div class='key'>", page->out);
    put_shading_key(page, &drawing->shading);
    fputs("<ul>", page->out);
    if (page_significant_count(page) > 0) {
        fputs("<li><i class='significant'></i>Significant cluster</li>", page->out);
    }
    if (page->n_clusters > 0 && !page->clusters[0].significant) {
        fprintf(page->out, "<li><i class='doubtful'></i>Most likely cluster, %s</li>",
                standing_of(page->clusters[0]));
    }
    if (drawing->shading.has_gaps) {
        fputs("<li><i class='gap'></i>No data</li>", page->out);
    }
    fputs("</ul></div>\n", page->out);
}

void put_map(const struct page *page)
{
    struct drawing drawing = {page, canvas_new(page->report->ctx, page->report->map),
                              shading_new(page)};
    fprintf(page->out,
            "<figure id='map'><svg class='map%s' viewBox='0 0 %d %.0f' role='img' "
            "aria-label='Map of the units and the clusters'>\n",
            page->n_units > 500 ? " dense" : "", CANVAS_WIDTH, drawing.canvas.height);
    draw_units(&drawing);
    draw_labels(&drawing);
    fputs("</svg>\n", page->out);
    put_key(&drawing);
    fprintf(page->out,
            "<figcaption>%s<span class='screen'> Point at a unit for its details.</span>"
            "</figcaption></figure>\n",
            drawing.shading.explanation);
    canvas_free(&drawing.canvas);
    shading_free(&drawing.shading);
}
