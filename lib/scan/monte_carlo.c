#include "scan/monte_carlo.h"

#include <math.h>
#include <string.h>

#include "base/parallel.h"
#include "scan/sweep.h"

enum { LEAST_CALIBRATION_EXCEEDANCES = 10 };

typedef struct {
    fs_scanner *scanner;
    int64_t first, count;
    double *maxima; /* from `first` on */
} range;

static const char *stage_name(fs_null_kind kind)
{
    return kind == FS_MODEL_NULL ? "replicates" : "calibrating";
}

static int64_t replicates_per_task(const fs_scanner *scanner, fs_null_kind kind)
{
    return kind == FS_MODEL_NULL ? FS_LANES : scanner->method->calibration->batch;
}

static frailscan_status run_batch(frailscan_context *worker, void *shared, int32_t slot,
                                  int64_t batch)
{
    const range *self = shared;
    int64_t skipped = batch * FS_LANES;
    int32_t count = self->count - skipped < FS_LANES ? (int32_t)(self->count - skipped) : FS_LANES;
    FS_TRY(fs_sweep_replicates(self->scanner, worker, slot, self->first + skipped, count,
                               self->maxima + skipped));
    fs_advance(worker, count);
    return FRAILSCAN_OK;
}

static frailscan_status run_calibration(frailscan_context *worker, void *shared, int32_t slot,
                                        int64_t index)
{
    const range *self = shared;
    fs_scanner *scanner = self->scanner;
    void *workspace = NULL;
    FS_TRY(fs_scanner_calibration_workspace(scanner, worker, slot, &workspace));
    const fs_calibration *calibration = scanner->method->calibration;
    int64_t skipped = index * calibration->batch;
    int64_t left = self->count - skipped;
    int32_t count = left < calibration->batch ? (int32_t)left : calibration->batch;
    fs_stream streams[FS_LANES];
    for (int32_t lane = 0; lane < calibration->batch; lane++) {
        fs_stream_start(&streams[lane], worker, scanner->job.options->seed, FS_STREAM_CALIBRATION,
                        scanner->job.round, self->first + skipped + lane);
    }
    FS_TRY(calibration->replicates(worker, scanner->state, workspace, streams, count,
                                   self->maxima + skipped));
    fs_advance(worker, count);
    return FRAILSCAN_OK;
}

static frailscan_status run_range(range self, fs_null_kind kind)
{
    int64_t batch = replicates_per_task(self.scanner, kind);
    int64_t tasks = (self.count + batch - 1) / batch;
    return fs_parallel_for(self.scanner->job.ctx, NULL, tasks,
                           kind == FS_MODEL_NULL ? run_batch : run_calibration, &self);
}

frailscan_status fs_replicates_run(fs_scanner *scanner, fs_null_kind kind, int64_t first,
                                   int64_t count, double *maxima)
{
    FS_TRY(fs_progress(scanner->job.ctx, stage_name(kind), 0, count));
    FS_TRY(run_range((range){scanner, first, count, maxima}, kind));
    return fs_progress(scanner->job.ctx, stage_name(kind), count, count);
}

/* Calibration is dear, so by default it stops once the p-value is past twice the level. */
static int64_t early_stop(const frailscan_options *options, fs_null_kind kind)
{
    if (options->early_stop > 0 || kind == FS_MODEL_NULL) {
        return options->early_stop;
    }
    double twice_level = round(2 * options->level * (double)(options->replicates + 1));
    return (int64_t)fmax(twice_level, LEAST_CALIBRATION_EXCEEDANCES);
}

/* A critical value, from which intervals come, takes enough replicates to reach the level. */
static int64_t least_replicates(const fs_scanner *scanner, fs_null_kind kind)
{
    const frailscan_options *options = scanner->job.options;
    if (kind == FS_MODEL_NULL || scanner->method->calibration->conclude == NULL) {
        return 0;
    }
    int64_t least = (int64_t)fmin(1 / options->level - 1, (double)options->replicates + 1);
    least += 1 / (double)(least + 1) > options->level;
    return least <= options->replicates ? least : 0;
}

/* Waves grow with the work done, so that little is wasted past the stop or at their ends. */
static frailscan_status run_until_stop(fs_scanner *scanner, fs_null_kind kind, double statistic,
                                       fs_null_sample *sample)
{
    int64_t total = scanner->job.options->replicates;
    int64_t all_threads = scanner->threads * replicates_per_task(scanner, kind);
    FS_TRY(fs_progress(scanner->job.ctx, stage_name(kind), 0, total));
    int64_t least = least_replicates(scanner, kind);
    while (sample->count < least ||
           (sample->count < total && fs_stopping_time(sample, statistic) == 0)) {
        int64_t left = total - sample->count;
        int64_t wave = sample->count > 0 ? sample->count / 8 : sample->early_stop - 1;
        wave = (wave / all_threads + 1) * all_threads;
        wave = sample->early_stop > 0 && wave < left ? wave : left;
        FS_TRY(
            run_range((range){scanner, sample->count, wave, sample->maxima + sample->count}, kind));
        sample->count += wave;
    }
    return fs_progress(scanner->job.ctx, stage_name(kind), total, total);
}

frailscan_status fs_replicates_sample(fs_scanner *scanner, fs_null_kind kind, double statistic,
                                      const double *given, fs_null_sample *sample)
{
    const fs_job *job = &scanner->job;
    int64_t total = job->options->replicates;
    *sample = (fs_null_sample){.maxima = FS_NEW(job->arena, double, total),
                               .early_stop = early_stop(job->options, kind)};
    FS_CHECK_ARENA(job->ctx, job->arena);
    if (given != NULL) {
        memcpy(sample->maxima, given, (size_t)total * sizeof *given);
        sample->count = total;
    } else {
        FS_TRY(run_until_stop(scanner, kind, statistic, sample));
    }
    int64_t stopped_at = fs_stopping_time(sample, statistic);
    int64_t least = least_replicates(scanner, kind);
    if (stopped_at > 0) {
        sample->count = stopped_at > least ? stopped_at : least;
    }
    return FRAILSCAN_OK;
}
