#include "numeric/eigen.h"

#include <lapacke.h>

frailscan_status fs_eigen_of_product(frailscan_context *ctx, fs_arena *scratch, int32_t n,
                                     double *a, double *b, double *values)
{
    enum { A_TIMES_B = 2 };
    double *work = FS_NEW(scratch, double, 3 * n);
    FS_CHECK_ARENA(ctx, scratch);
    /* Our rows are LAPACK's columns, so our lower triangle is its upper one. */
    if (LAPACKE_dsygv_work(LAPACK_COL_MAJOR, A_TIMES_B, 'V', 'U', n, a, n, b, n, values, work,
                           3 * n) != 0) {
        return FS_FAIL(ctx, FRAILSCAN_NO_CONVERGENCE, -1, "the eigenvalues did not converge");
    }
    return FRAILSCAN_OK;
}
