#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "base/parallel.h"
#include "base/system.h"
#include "support/harness.h"

#ifdef __linux__

#define V1 "sys/fs/cgroup/cpu/"
#define V2 "sys/fs/cgroup/"

static const struct {
    const char *groups;
    const char *files[2][2];
    int32_t quota;
} MACHINES[] = {
    {"0::/\n", {{V2 "cpu.max", "max 100000\n"}}, INT32_MAX},
    {"0::/\n", {{V2 "cpu.max", "250000 100000\n"}}, 3},
    {"0::/\n", {{V2 "cpu.max", "1000 100000\n"}}, 1},
    {"0::/a/b\n", {{V2 "a/cpu.max", "100000 50000\n"}, {V2 "a/b/cpu.max", "400000 100000\n"}}, 2},
    {"0::/a/b\n", {{V2 "a/cpu.max", "max 100000\n"}, {V2 "a/b/cpu.max", "400000 100000\n"}}, 4},
    {"5:memory:/x\n4:cpu,cpuacct:/unseen/group\n0::/\n",
     {{V1 "cpu.cfs_quota_us", "600000\n"}, {V1 "cpu.cfs_period_us", "100000\n"}},
     6},
    {"1:cpu:/\n",
     {{V1 "cpu.cfs_quota_us", "-1\n"}, {V1 "cpu.cfs_period_us", "100000\n"}},
     INT32_MAX},
    {"3:cpuset:/a\n",
     {{V1 "a/cpu.cfs_quota_us", "100000\n"}, {V1 "a/cpu.cfs_period_us", "100000\n"}},
     INT32_MAX},
    {"nonsense\n0::/\n", {{V2 "cpu.max", "100000"}}, INT32_MAX},
};

static void write_below(const char *root, const char *name, const char *text)
{
    char path[256];
    snprintf(path, sizeof path, "%s/%s", root, name);
    for (char *slash = path + strlen(root); (slash = strchr(slash + 1, '/')) != NULL;) {
        *slash = '\0';
        mkdir(path, 0700);
        *slash = '/';
    }
    FILE *file = fopen(path, "w");
    ck_assert_ptr_nonnull(file);
    fputs(text, file);
    fclose(file);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

TEST_LOOP(the_quota_is_the_least_of_the_control_groups, COUNT(MACHINES))
{
    char root[] = "/tmp/frailscan-XXXXXX";
    ck_assert_ptr_nonnull(mkdtemp(root));
    ck_assert_int_eq(fs_processor_quota(root), INT32_MAX);
    write_below(root, "proc/self/cgroup", MACHINES[_i].groups);
    for (int f = 0; f < 2 && MACHINES[_i].files[f][0] != NULL; f++) {
        write_below(root, MACHINES[_i].files[f][0], MACHINES[_i].files[f][1]);
    }
    int32_t quota = fs_processor_quota(root);
    nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    ck_assert_int_eq(quota, MACHINES[_i].quota);
}

#endif

TEST(the_quota_bounds_only_the_default_threads)
{
    ctx->processor_quota = 1;
    ck_assert_int_eq(fs_thread_count(ctx, 100), 1);
    ctx->processor_quota = INT32_MAX;
    ck_assert_int_eq(fs_thread_count(ctx, INT32_MAX), fs_processor_count());
    ctx->processor_quota = 1;
    OK(frailscan_context_set_threads(ctx, 5));
    ck_assert_int_eq(fs_thread_count(ctx, 100), 5);
}
