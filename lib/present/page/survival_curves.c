/* The curves inside and outside the clusters, as record/curves.c keeps them. */
#include "present/page/page.h"
#include "present/page/plot.h"

enum { ROW_HEIGHT = 16 };

typedef struct {
    const fs_json *steps;
    const char *name, *style;
    int row;
} side;

static void draw_side(const fs_plot *plot, side curve, bool in_steps)
{
    int x = PLOT_RIGHT - 170 + 90 * curve.row;
    fs_plot_line(plot, curve.style, in_steps, fs_series_in(curve.steps, "time"),
                 fs_series_in(curve.steps, "survival"));
    fs_print(plot->out,
             "<path class='line %s' d='M%d 10h22'/><text class='start' x='%d' y='14'>%s</text>\n",
             curve.style, x, x + 28, curve.name);
}

static void draw_numbers_at_risk(const fs_plot *plot, side curve, fs_series ticks)
{
    int y = PLOT_HEIGHT + (curve.row + 1) * ROW_HEIGHT;
    fs_series at_risk = fs_series_in(curve.steps, "at_risk");
    fs_print(plot->out, "<g class='at-risk %s'><text class='start' y='%d'>%s</text>", curve.style,
             y, curve.name);
    for (int64_t i = 0; i < ticks.n; i++) {
        fs_print(plot->out, "<text x='%.1f' y='%d'>%s</text>",
                 fs_plot_x(plot, ticks.values[i]) + (i == 0) * 8, y,
                 fs_numeral_count(fs_series_at(at_risk, i)).text);
    }
    fs_put(plot->out, "</g>\n");
}

static fs_shown median_at(const fs_cluster_view *cluster, const char *path)
{
    double median = fs_number_at(cluster->values, path);
    return isnan(median) ? fs_show("not reached") : fs_numeral_count(median);
}

static void put_caption(const fs_view *view, const fs_cluster_view *cluster)
{
    fs_print(view->out, "<figcaption><b>%s in cluster %d.</b> %s, not adjusted for covariates%s",
             view->hazard->curve, cluster->number, view->hazard->estimator,
             fs_has(view->record, "extra.baseline_by_stratum") ? " or strata" : "");
    if (view->least_count > 0) {
        fs_print(view->out, ", through points at least %s apart",
                 fs_show_counted(view->least_count, "event").text);
    }
    if (!fs_has_plain_hazard(view)) {
        fs_print(view->out, ".%s</figcaption>",
                 view->hazard == &FS_HAZARDS[FS_EXCESS_HAZARD]
                     ? " Each ends where fewer than ten are at risk."
                     : "");
        return;
    }
    fs_print(view->out, ". The median is %s inside and %s outside.</figcaption>",
             median_at(cluster, "median_survival.inside").text,
             median_at(cluster, "median_survival.outside").text);
}

/* Net survival may pass 1, and an incidence may stay far below it. */
static double height_of(const fs_view *view, const side sides[2])
{
    double height = view->hazard == &FS_HAZARDS[FS_SUBDISTRIBUTION_HAZARD] ? 0.01 : 1;
    for (int i = 0; i < 2; i++) {
        fs_series values = fs_series_in(sides[i].steps, "survival");
        for (int64_t step = 0; step < values.n; step++) {
            height = fmax(height, values.values[step]);
        }
    }
    return height;
}

static const char *time_unit(const fs_view *view)
{
    return fs_says(view->record, "options.time_unit", "years")    ? "Years"
           : fs_says(view->record, "options.time_unit", "months") ? "Months"
           : fs_has(view->record, "options.start")                ? "Days"
                                                                  : "Time";
}

static void put_plot(const fs_view *view, const fs_cluster_view *cluster, const fs_json *curves)
{
    const side sides[] = {{fs_at(curves, "outside"), "Outside", "outside", 1},
                          {fs_at(curves, "inside"), "Inside", cluster->high ? "high" : "low", 0}};
    fs_series ticks = fs_series_in(curves, "ticks");
    fs_plot plot = {.out = view->out,
                    fs_axis_over(time_unit(view), 0, fs_number_at(curves, "end")),
                    fs_axis_over(view->hazard->curve, 0, height_of(view, sides))};
    fs_plot_open(&plot, view->hazard->estimator, ticks.n > 0 ? 2 * ROW_HEIGHT + 6 : 0);
    if (ticks.n > 0) {
        fs_print(view->out, "<text class='label start' y='%d'>At risk</text>\n", PLOT_HEIGHT);
    }
    for (int i = 0; i < 2; i++) {
        draw_side(&plot, sides[i], view->least_count == 0);
        if (ticks.n > 0) {
            draw_numbers_at_risk(&plot, sides[i], ticks);
        }
    }
    fs_put(view->out, "</svg>");
    put_caption(view, cluster);
    fs_put(view->out, "</figure>\n");
}

void fs_put_survival_curves(const fs_view *view)
{
    FS_EACH (curves, fs_at(view->record, "extra.curves")) {
        double index = fs_number_at(curves, "cluster");
        if (index >= 0 && index < view->n_clusters && view->clusters[(int32_t)index].featured) {
            put_plot(view, &view->clusters[(int32_t)index], curves);
        }
    }
}
