#include "numeric/dense.h"

#include <cblas.h>
#include <math.h>
#include <stddef.h>
#include <string.h>

/* OpenBLAS keeps a product on one thread up to TILE^3 multiplications, or BAND with a vector. */
enum { TILE = 64, BAND = 9000 };

/* LAPACK's unblocked Cholesky factorisation, which no vendor threads and lapack.h leaves out. */
void dpotf2_(const char *uplo, const int32_t *n, double *a, const int32_t *lda, int32_t *info,
             size_t uplo_length);

static int32_t tile_size(int64_t first, int64_t n)
{
    return n - first < TILE ? (int32_t)(n - first) : TILE;
}

void fs_dense_add_gram(int32_t n, int64_t rows, const double *a, double scale, double *gram)
{
    for (int64_t r = 0; r < rows; r += TILE) {
        const double *band = a + r * n;
        for (int64_t i = 0; i < n; i += TILE) {
            for (int64_t j = 0; j <= i; j += TILE) {
                cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, tile_size(i, n),
                            tile_size(j, n), tile_size(r, rows), scale, band + i, n, band + j, n, 1,
                            gram + i * n + j, n);
            }
        }
    }
}

void fs_dense_multiply(int32_t n, int64_t rows, const double *a, const double *b, double *product)
{
    for (int64_t r = 0; r < rows; r += TILE) {
        for (int64_t j = 0; j < n; j += TILE) {
            for (int64_t i = 0; i < n; i += TILE) {
                cblas_dgemm(CblasRowMajor, CblasNoTrans, CblasNoTrans, tile_size(r, rows),
                            tile_size(j, n), tile_size(i, n), 1, a + r * n + i, n, b + i * n + j, n,
                            i > 0, product + r * n + j, n);
            }
        }
    }
}

void fs_dense_cross(int32_t n, int32_t width, int64_t rows, const double *a, const double *b,
                    double *product)
{
    for (int64_t r = 0; r < rows; r += TILE) {
        for (int64_t i = 0; i < n; i += TILE) {
            for (int64_t j = 0; j < width; j += TILE) {
                cblas_dgemm(CblasRowMajor, CblasTrans, CblasNoTrans, tile_size(i, n),
                            tile_size(j, width), tile_size(r, rows), 1, a + r * n + i, n,
                            b + r * width + j, width, r > 0, product + i * width + j, width);
            }
        }
    }
}

static int32_t band_size(int32_t n, int64_t first, int64_t rows)
{
    int32_t most = n < BAND ? BAND / n : 1;
    return rows - first < most ? (int32_t)(rows - first) : most;
}

void fs_dense_apply(int32_t n, int64_t rows, const double *a, double scale, const double *x,
                    double *y)
{
    for (int64_t r = 0; r < rows && n > 0; r += band_size(n, r, rows)) {
        cblas_dgemv(CblasRowMajor, CblasNoTrans, band_size(n, r, rows), n, scale, a + r * n, n, x,
                    1, 1, y + r, 1);
    }
}

void fs_dense_apply_transposed(int32_t n, int64_t rows, const double *a, double scale,
                               const double *x, double *y)
{
    for (int64_t r = 0; r < rows && n > 0; r += band_size(n, r, rows)) {
        cblas_dgemv(CblasRowMajor, CblasTrans, band_size(n, r, rows), n, scale, a + r * n, n, x + r,
                    1, 1, y, 1);
    }
}

int32_t fs_dense_factorize(int32_t n, double *a)
{
    /* Our lower triangle, row by row, is LAPACK's upper one. */
    int32_t info = 0;
    if (n > 0) {
        dpotf2_("U", &n, a, &n, &info, 1);
    }
    for (int32_t i = 0; i < n && info == 0; i++) {
        if (!isfinite(a[(int64_t)i * n + i])) {
            return i;
        }
    }
    return info - 1;
}

double fs_dense_log_determinant(int32_t n, const double *factor)
{
    double sum = 0;
    for (int64_t i = 0; i < n; i++) {
        sum += log(factor[i * n + i]);
    }
    return 2 * sum;
}

void fs_dense_solve(int32_t n, const double *factor, double *x)
{
    if (n > 0) {
        cblas_dtrsv(CblasRowMajor, CblasLower, CblasNoTrans, CblasNonUnit, n, factor, n, x, 1);
        cblas_dtrsv(CblasRowMajor, CblasLower, CblasTrans, CblasNonUnit, n, factor, n, x, 1);
    }
}

void fs_dense_invert(int32_t n, const double *factor, double *inverse)
{
    memset(inverse, 0, (size_t)n * (size_t)n * sizeof *inverse);
    for (int64_t i = 0; i < n; i++) {
        inverse[i * n + i] = 1;
        fs_dense_solve(n, factor, inverse + i * n);
    }
}

void fs_dense_forward(int32_t n, const double *factor, int32_t width, double *x)
{
    for (int64_t i = 0; i < n; i++) {
        fs_dense_apply_transposed(width, i, x, -1, factor + i * n, x + i * width);
        cblas_dscal(width, 1 / factor[i * n + i], x + i * width, 1);
    }
}
