#include "write/report/plot.h"

#include <math.h>

#include "write/report/html.h"

enum { WIDTH = 460, MOST_STEPS = 6 };

double round_step(double value)
{
    double power = pow(10, floor(log10(value)));
    double leading = value / power * (1 - 1e-12);
    return power * (leading <= 1 ? 1 : leading <= 2 ? 2 : leading <= 5 ? 5 : 10);
}

struct axis axis_over(const char *label, double low, double high)
{
    double span = fmax(high - low, 1e-6 * fabs(high));
    double step = round_step((span > 1e-300 ? span : 1) / MOST_STEPS);
    double first = floor(low / step);
    return (struct axis){label, first * step, step, (int)fmax(1, ceil(high / step - 1e-9) - first)};
}

static double share_of(struct axis axis, double value)
{
    return (value - axis.low) / (axis.n_steps * axis.step);
}

double plot_x(const struct plot *plot, double x)
{
    return PLOT_LEFT + (PLOT_RIGHT - PLOT_LEFT) * share_of(plot->x, x);
}

double plot_y(const struct plot *plot, double y)
{
    return PLOT_BOTTOM + (PLOT_TOP - PLOT_BOTTOM) * share_of(plot->y, y);
}

/* Long numbers would run into each other, so they take an exponent. */
static struct shown tick_label(struct axis axis, int i)
{
    double value = round(axis_tick(axis, i) / axis.step) * axis.step;
    if (axis.step >= 1e5 || axis.step < 1e-4) {
        return show("%g", value);
    }
    return numeral_fixed(value, (int)fmax(0, -floor(log10(axis.step) + 1e-9)));
}

static void put_ticks(const struct plot *plot)
{
    for (int i = 0; i <= plot->y.n_steps; i++) {
        double y = plot_y(plot, axis_tick(plot->y, i));
        fprintf(plot->out,
                "<path class='%s' d='M%d %.1fH%d'/><text class='end' x='%d' y='%.1f'>%s</text>\n",
                i == 0 ? "axis" : "grid", PLOT_LEFT, y, PLOT_RIGHT, PLOT_LEFT - 7, y + 4,
                tick_label(plot->y, i).text);
    }
    for (int i = 0; i <= plot->x.n_steps; i++) {
        double x = plot_x(plot, axis_tick(plot->x, i));
        fprintf(plot->out, "<path class='axis' d='M%.1f %dv4'/><text x='%.1f' y='%d'>%s</text>\n",
                x, PLOT_BOTTOM, x, PLOT_BOTTOM + 18, tick_label(plot->x, i).text);
    }
}

void plot_open(const struct plot *plot, const char *name, int extra_height)
{
    fprintf(plot->out,
            "<figure><svg class='plot' viewBox='0 0 %d %d' role='img' aria-label='%s'>\n", WIDTH,
            PLOT_HEIGHT + extra_height, name);
    put_ticks(plot);
    fprintf(plot->out,
            "<text class='label' x='%d' y='%d'>%s</text>\n"
            "<text class='label' transform='translate(12 %d) rotate(-90)'>%s</text>\n",
            (PLOT_LEFT + PLOT_RIGHT) / 2, PLOT_BOTTOM + 37, plot->x.label,
            (PLOT_TOP + PLOT_BOTTOM) / 2, plot->y.label);
}

void plot_line(const struct plot *plot, const char *style, bool steps, int64_t n, const double *x,
               const double *y)
{
    const double finest = 0.3;
    double last = INFINITY;
    fprintf(plot->out, "<path class='line %s' d='", style);
    for (int64_t i = 0; i < n; i++) {
        double across = plot_x(plot, x[i]);
        double up = plot_y(plot, y[i]);
        if (i == 0 || !steps) {
            fprintf(plot->out, "%c%.1f %.1f", i == 0 ? 'M' : 'L', across, up);
            last = up;
        } else if (fabs(up - last) >= finest || i == n - 1) {
            fprintf(plot->out, "H%.1fV%.1f", across, up);
            last = up;
        }
    }
    fputs("'/>\n", plot->out);
}
