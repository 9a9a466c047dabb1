/* The frame of a small SVG chart: axes, ticks and the place of a point. */
#ifndef SRC_WRITE_REPORT_PLOT_H
#define SRC_WRITE_REPORT_PLOT_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* In the units of the SVG. */
enum { PLOT_LEFT = 62, PLOT_RIGHT = 440, PLOT_TOP = 26, PLOT_BOTTOM = 226, PLOT_HEIGHT = 270 };

/* Tick i, from 0 to n_steps, is at low + i * step. */
struct axis {
    const char *label; /* HTML */
    double low, step;
    int n_steps;
};

struct plot {
    FILE *out;
    struct axis x, y;
};

/* The least of 1, 2 or 5 times a power of ten that is at least `value` > 0. */
double round_step(double value);

/* An axis with round ticks that covers `low` to `high`. */
struct axis axis_over(const char *label, double low, double high);

static inline double axis_tick(struct axis axis, int i)
{
    return axis.low + i * axis.step;
}

double plot_x(const struct plot *plot, double x);
double plot_y(const struct plot *plot, double y);

/* Opens a figure and its SVG, with room for `extra_height` below the axes. */
void plot_open(const struct plot *plot, const char *name, int extra_height);

/* Draws a line through the points, leaving out those that the eye could not tell apart. With
 * `steps`, each value holds until the next x. */
void plot_line(const struct plot *plot, const char *style, bool steps, int64_t n, const double *x,
               const double *y);

#endif
