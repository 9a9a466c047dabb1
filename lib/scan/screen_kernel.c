#include "scan/screen_kernel.h"

#include "base/vector.h"

static inline fs_ints load_terms(const int32_t *terms, int32_t unit, int32_t group)
{
    return ((const fs_ints *)terms)[(int64_t)unit * FS_GROUPS + group];
}

/* One group of lanes at a time keeps the sums in registers on every path. */
void FS_KERNEL(fs_pass_scores)(const fs_screen_pass *pass, const int32_t *scores,
                               const float *inverse_sd, int32_t *reach)
{
    for (int32_t group = 0; group < FS_GROUPS; group++) {
        fs_floats floor = ((const fs_floats *)pass->floor)[group];
        fs_ints sum = {0};
        fs_ints step = {0};
        fs_ints last = {0};
        for (int32_t i = 0; i < pass->length; i++) {
            sum += load_terms(scores, pass->units[i], group);
            step += 1;
            fs_floats u = fs_to_floats(sum);
            fs_floats size = fs_max(u * pass->high, u * -pass->low) + pass->slack;
            last = fs_reach_if_at_least(size * inverse_sd[i], floor, step, last);
        }
        ((fs_ints *)reach)[group] = last;
    }
}

/* With h(x) = (1 + x) log(1 + x) - x, the ratio is e h(u / e) + e' h(-u / e'), for e expected
 * inside and e' outside. As h(x) <= x^2 / (2 + min(x, 0)), it is at most u^2 D / (2 a b), where D =
 * e + e', a = e + min(u, 0) / 2 and b = e' - max(u, 0) / 2. That is tight for all but the smallest
 * counts. `floor` holds 2 / D times the ratio to reach. */
void FS_KERNEL(fs_pass_counts)(const fs_screen_pass *pass, const int32_t *excess,
                               const int32_t *expected, const float *total, int32_t *reach)
{
    for (int32_t group = 0; group < FS_GROUPS; group++) {
        fs_floats floor = ((const fs_floats *)pass->floor)[group];
        fs_floats room = ((const fs_floats *)total)[group] - 2 * pass->slack;
        fs_ints excess_sum = {0};
        fs_ints expected_sum = (fs_ints){0} - (int32_t)pass->slack;
        fs_ints step = {0};
        fs_ints last = {0};
        for (int32_t i = 0; i < pass->length; i++) {
            excess_sum += load_terms(excess, pass->units[i], group);
            expected_sum += load_terms(expected, pass->units[i], group);
            step += 1;
            fs_floats u = fs_to_floats(excess_sum);
            fs_floats e = fs_to_floats(expected_sum);
            fs_floats above = fs_max(u, (fs_floats){0});
            fs_floats below = u - above;
            fs_floats size =
                fs_multiply_add(above, pass->high,
                                fs_multiply_add(below, -pass->low, (fs_floats){0} + pass->slack));
            fs_floats a = fs_multiply_add(below, 0.5F, e);
            fs_floats b = fs_multiply_add(above, -0.5F, room - e);
            last = fs_reach_if_at_least(size * size, floor * a * b, step, last);
        }
        ((fs_ints *)reach)[group] = last;
    }
}
