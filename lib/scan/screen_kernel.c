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
