/* Shorthands for the tests of the simulator. All that they return is freed when a test ends. */
#ifndef TESTS_DESIGNS_H
#define TESTS_DESIGNS_H

#include "support/fixtures.h"

frailscan_design *new_design(const frailscan_graph *map, frailscan_design_kind kind);
frailscan_study *new_study(void);

/* Gives every unit of `map` the same size. */
void set_equal_sizes(frailscan_design *design, const frailscan_graph *map, double size);

frailscan_survival *draw_patients(const frailscan_design *design, uint64_t seed, int64_t index);
frailscan_areal *draw_areal(const frailscan_design *design, uint64_t seed, int64_t index);

/* A sample of independent values. Start from {0}. */
typedef struct {
    double n, sum, squares;
} sample;

void sample_add(sample *self, double value);

/* The mean is within 4.5 standard errors, which chance exceeds once in 150,000 times. */
#define MEAN_IS(values, expected)                                                                  \
    expect_close((values).sum / (values).n, expected, 4.5 * standard_error(values),                \
                 "the mean of " #values, __FILE__, __LINE__)

double standard_error(sample values);

#endif
