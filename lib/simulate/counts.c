/* Both count points below a bound: uniform ones, or the arrivals of a Poisson process. Drawing one
 * point of a given rank settles all on one side of it at once (Ahrens and Dieter 1974). */
#include "simulate/counts.h"

#include <math.h>

/* So few points are quicker to draw one by one. */
enum { FEW = 16 };

/* For a shape of at least 1 (Marsaglia and Tsang 2000). The test is written in v - 1, which keeps
 * its precision for a huge shape. */
static double draw_gamma(fs_stream *stream, double shape)
{
    double d = shape - 1.0 / 3;
    for (;;) {
        double z = fs_random_normal(stream);
        double step = z / sqrt(9 * d);
        double excess = step * (3 + step * (3 + step));
        if (excess > -1 &&
            -fs_random_exponential(stream) < z * z / 2 + d * (log1p(excess) - excess)) {
            return d + d * excess;
        }
    }
}

double fs_random_binomial(fs_stream *stream, double trials, double probability)
{
    double count = 0;
    while (trials > FEW) {
        double rank = floor(trials / 2) + 1;
        double below = draw_gamma(stream, rank);
        double median = below / (below + draw_gamma(stream, trials + 1 - rank));
        if (median < probability) {
            count += rank;
            trials -= rank;
            probability = (probability - median) / (1 - median);
        } else {
            trials = rank - 1;
            probability /= median;
        }
    }
    for (int i = 0; i < (int)trials; i++) {
        count += fs_random_uniform(stream) < probability;
    }
    return count;
}

double fs_random_poisson(fs_stream *stream, double mean)
{
    double count = 0;
    while (mean > FEW) {
        double rank = floor(0.875 * mean);
        double arrival = draw_gamma(stream, rank);
        if (arrival >= mean) {
            return count + fs_random_binomial(stream, rank - 1, mean / arrival);
        }
        count += rank;
        mean -= arrival;
    }
    double arrival = fs_random_exponential(stream);
    while (arrival < mean) {
        count++;
        arrival += fs_random_exponential(stream);
    }
    return count;
}
