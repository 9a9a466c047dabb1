#include "numeric/eigen.h"

#include "numeric/dense.h"
#include "numeric/dot.h"

void dsbev_(const char *job, const char *triangle, const int32_t *n, const int32_t *kd, double *ab,
            const int32_t *ldab, double *w, double *z, const int32_t *ldz, double *work,
            int32_t *info, size_t, size_t);

/* Read with a stride of n + 1, a full matrix is a band. The band solver uses only rotations, which
 * need no memory of the BLAS's, while the dense one's rounding depends on the BLAS's threads. */
static bool solve_as_band(int32_t n, double *band, double *values, double *vectors, double *work)
{
    int32_t info = 0;
    dsbev_("V", "L", &n, &(int32_t){n - 1}, band, &(int32_t){n + 1}, values, vectors, &n, work,
           &info, 1, 1);
    return info == 0;
}

/* L'AL, from the lower triangles of both. `work` has room for a matrix. */
static void transform(int32_t n, double *a, double *factor, double *work, double *product)
{
    for (int32_t i = 0; i < n; i++) {
        for (int32_t j = i + 1; j < n; j++) {
            a[i * n + j] = a[j * n + i];
            factor[i * n + j] = 0;
        }
    }
    fs_dense_multiply(n, n, a, factor, work);
    for (int32_t i = 0; i < n * n; i++) {
        a[i] = work[i % n * n + i / n];
    }
    fs_dense_multiply(n, n, a, factor, product);
}

/* With B = LL', each eigenvector g of L'AL gives v = B^-1 L g. */
frailscan_status fs_eigen_of_product(frailscan_context *ctx, fs_arena *scratch, int32_t n,
                                     double *a, double *b, double *values)
{
    double *band = FS_NEW(scratch, double, (n + 1) * n);
    double *vectors = FS_NEW(scratch, double, (n * n));
    double *work = FS_NEW(scratch, double, 3 * n);
    FS_CHECK_ARENA(ctx, scratch);
    if (fs_dense_factorize(n, b) >= 0) {
        return FS_FAIL(ctx, FRAILSCAN_NO_CONVERGENCE, -1, "a matrix is not positive definite");
    }
    transform(n, a, b, vectors, band);
    if (!solve_as_band(n, band, values, vectors, work)) {
        return FS_FAIL(ctx, FRAILSCAN_NO_CONVERGENCE, -1, "the eigenvalues did not converge");
    }
    for (int32_t j = 0; j < n; j++) {
        for (int32_t i = 0; i < n; i++) {
            a[j * n + i] = fs_dot(i + 1, b + i * n, vectors + j * n);
        }
        fs_dense_solve(n, b, a + j * n);
    }
    return FRAILSCAN_OK;
}
