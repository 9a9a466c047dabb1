#include "models/frailty/published/evidence.h"
#include "support/fixtures.h"

/* With no frailty, a window's Bayes factor is an integral of a Poisson likelihood. */
TEST_LOOP(it_follows_the_poisson_integral, 4)
{
    const double events[] = {1, 2, 6, 40};
    const double means[] = {0.001, 9, 0.5, 20};
    double integral = 0;
    for (int i = -3000; i <= 3000; i++) {
        double effect = i / 100.0;
        integral +=
            exp(events[_i] * effect - means[_i] * expm1(effect) - effect * effect / 2000) / 100;
    }
    fs_evidence window = {events[_i], means[_i], means[_i], .total = 1e7};
    /* Stirling's error, which Laplace's approximation shares. */
    CLOSE(fs_evidence_log_bayes_factor(window, 1000), log(integral / sqrt(2000 * M_PI)),
          1 / (12 * events[_i]) + 0.01);
}

TEST(the_bound_is_never_below_the_value)
{
    fs_stream stream = test_stream(1);
    for (int i = 0; i < 20000; i++) {
        fs_evidence window = {.total = 2 + fs_random_below(&stream, 300)};
        window.events = 1 + fs_random_below(&stream, (uint32_t)window.total - 1);
        window.mean = window.total * pow(fs_random_uniform(&stream), 3);
        window.information = window.mean * fs_random_uniform(&stream);
        double value = fs_evidence_log_bayes_factor(window, 1000);
        if (!(fs_evidence_bound(window, 1000) >= value - 1e-9 * fabs(value))) {
            ck_abort_msg("the bound is below %g, for %g events against %g", value, window.events,
                         window.mean);
        }
    }
}
