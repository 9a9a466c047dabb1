#include "numeric/dense.h"

#include <math.h>
#include <string.h>

#include "numeric/blas.h"

/* OpenBLAS keeps a product on one thread up to TILE^3 multiplications, or BAND with a vector. */
enum { TILE = 64, BAND = 9000 };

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
                fs_blas_multiply(tile_size(i, n), tile_size(j, n), tile_size(r, rows), scale,
                                 (fs_operand){band + i, n, .transposed = true}, band + j, n, true,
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
                fs_blas_multiply(tile_size(r, rows), tile_size(j, n), tile_size(i, n), 1,
                                 (fs_operand){a + r * n + i, n, .transposed = false}, b + i * n + j,
                                 n, i > 0, product + r * n + j, n);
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
                fs_blas_multiply(tile_size(i, n), tile_size(j, width), tile_size(r, rows), 1,
                                 (fs_operand){a + r * n + i, n, .transposed = true},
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
        fs_blas_apply(band_size(n, r, rows), n, scale,
                      (fs_operand){a + r * n, n, .transposed = false}, x, y + r, 1);
    }
}

void fs_dense_apply_transposed(int32_t n, int64_t rows, const double *a, double scale,
                               const double *x, double *y)
{
    for (int64_t r = 0; r < rows && n > 0; r += band_size(n, r, rows)) {
        fs_blas_apply(band_size(n, r, rows), n, scale,
                      (fs_operand){a + r * n, n, .transposed = true}, x + r, y, 1);
    }
}

static void scale_by(double factor, int64_t n, double *x, int64_t step)
{
    for (int64_t i = 0; i < n; i++) {
        x[i * step] *= factor;
    }
}

/* A column at a time, as LAPACK's dpotf2 goes. Vendors thread its blocked dpotrf. */
int32_t fs_dense_factorize(int32_t n, double *a)
{
    for (int32_t j = 0; j < n; j++) {
        double *row = a + (int64_t)j * n;
        double square = row[j] - fs_blas_dot(j, row, row);
        if (!(square > 0 && square < INFINITY)) {
            return j;
        }
        row[j] = sqrt(square);
        for (int64_t r = j + 1; r < n; r += band_size(j + 1, r, n)) {
            int32_t rows = band_size(j + 1, r, n);
            double *band = a + r * n;
            fs_blas_apply(rows, j, -1, (fs_operand){band, n, .transposed = false}, row, band + j,
                          n);
            scale_by(1 / row[j], rows, band + j, n);
        }
    }
    return -1;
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
        fs_blas_substitute(n, (fs_operand){factor, n, .transposed = false}, x);
        fs_blas_substitute(n, (fs_operand){factor, n, .transposed = true}, x);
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
        scale_by(1 / factor[i * n + i], width, x + i * width, 1);
    }
}
