#ifndef _WIN32
#include <sys/resource.h>
#endif

#include "base/system.h"
#include "numeric/dense.h"
#include "numeric/optimize.h"
#include "space/leroux.h"
#include "support/fixtures.h"
#include "support/matrix.h"

/* A cap too high to bind makes the library's own loops stand in for the BLAS. */
static void cap_address_space(bool is_capped)
{
#ifdef _WIN32 /* which has no caps */
    (void)is_capped;
#else
    struct rlimit limit;
    ck_assert_int_eq(getrlimit(RLIMIT_AS, &limit), 0);
    limit.rlim_cur = limit.rlim_max - is_capped;
    ck_assert_int_eq(setrlimit(RLIMIT_AS, &limit), 0);
    fs_note_address_cap();
#endif
}

TEST_LOOP(a_factor_of_several_bands_multiplies_back, 2)
{
    enum { N = 200, WIDTH = 3 };
    const double *given = normal_values(N * N, 1);
    double *factor = normal_values(N * N, 1);
    double *solved = normal_values(N * WIDTH, 1);
    for (int i = 0; i < N; i++) {
        factor[i * N + i] += N;
    }
    cap_address_space(_i);
    ck_assert_int_eq(fs_dense_factorize(N, factor), -1);
    fs_dense_forward(N, factor, WIDTH, solved);
    for (int i = 0; i < N; i++) {
        double product[N] = {0};
        double restored = 0;
        for (int j = 0; j <= i; j++) {
            for (int k = 0; k <= j; k++) {
                product[j] += factor[i * N + k] * factor[j * N + k];
            }
            CLOSE(product[j], given[i * N + j] + (i == j) * N, 1e-11);
            restored += factor[i * N + j] * solved[j * WIDTH + 1];
        }
        CLOSE(restored, given[i * WIDTH + 1], 1e-12);
    }
}

TEST_LOOP(dense_algebra_across_tiles_equals_plain_loops, 2)
{
    cap_address_space(_i);
    enum { N = 70, ROWS = 150 };
    const double *a = normal_values(ROWS * N, 1);
    double *plain = NEW(double, (N * N));
    for (int i = 0; i < N * N; i++) {
        for (int r = 0; r < ROWS; r++) {
            plain[i] += 2 * a[r * N + i / N] * a[r * N + i % N];
        }
    }
    double log_determinant = 0;
    const double *expected = plain_inverse(N, plain, &log_determinant);
    double *gram = NEW(double, (N * N));
    double *inverse = NEW(double, (N * N));
    fs_dense_add_gram(N, ROWS, a, 2, gram);
    ck_assert_int_eq(fs_dense_factorize(N, gram), -1);
    CLOSE(fs_dense_log_determinant(N, gram), log_determinant, 1e-9);
    fs_dense_invert(N, gram, inverse);
    fs_dense_multiply(N, N, plain, inverse, gram);
    for (int i = 0; i < N * N; i++) {
        CLOSE(inverse[i], expected[i], 1e-12);
        CLOSE(gram[i], i / N == i % N, 1e-10);
    }
}

TEST(an_indefinite_dense_matrix_names_its_row)
{
    double indefinite[] = {1, 0, 2, 1};
    double undefined[] = {1, 0, 0, NAN};
    ck_assert_int_eq(fs_dense_factorize(2, indefinite), 1);
    ck_assert_int_eq(fs_dense_factorize(2, undefined), 1);
}

TEST_LOOP(the_sparse_factor_equals_the_dense_inverse, 3)
{
    enum { N = 63, WIDTH = 11 };
    const double rho = (double[]){0, 0.6, 0.999}[_i];
    const frailscan_graph *graph = grid_map(9, 7, 0, 1);
    double log_determinant = 0;
    const double *inverse = plain_inverse(N, plain_leroux(graph, rho), &log_determinant);
    fs_sparse *factor = NULL;
    double *diagonal = NEW(double, N);
    OK(fs_sparse_new(ctx, test_arena(), fs_graph_pattern(graph), &factor));
    OK(fs_leroux_factorize(ctx, graph, 0.3, 5, NULL, diagonal, factor));
    OK(fs_leroux_factorize(ctx, graph, rho, 1, NULL, diagonal, factor));
    CLOSE(fs_sparse_log_determinant(factor), log_determinant, 1e-9);
    OK(fs_sparse_inverse_diagonal(ctx, factor, diagonal));
    const double *given = normal_values(N * WIDTH, 2);
    double *solved = normal_values(N * WIDTH, 2);
    fs_sparse_solve(factor, WIDTH, solved);
    for (int i = 0; i < N * WIDTH; i++) {
        int row = i / WIDTH;
        double expected = 0;
        for (int k = 0; k < N; k++) {
            expected += inverse[row * N + k] * given[k * WIDTH + i % WIDTH];
        }
        CLOSE(solved[i], expected, 1e-8);
        CLOSE(diagonal[row], inverse[row * N + row], 1e-9);
    }
}

TEST(a_sparse_factor_refuses_bad_matrices_and_recovers)
{
    const frailscan_graph *graph = grid_map(3, 3, 0, 1);
    fs_sparse *factor = NULL;
    double work[9];
    OK(fs_sparse_new(ctx, test_arena(), fs_graph_pattern(graph), &factor));
    FAILS(fs_leroux_factorize(ctx, graph, 1.5, 1, NULL, work, factor), FRAILSCAN_NO_CONVERGENCE,
          "positive definite");
    FAILS(fs_leroux_factorize(ctx, graph, NAN, 1, NULL, work, factor), FRAILSCAN_NO_CONVERGENCE,
          "");
    OK(fs_leroux_factorize(ctx, graph, 0, 2, NULL, work, factor));
    CLOSE(fs_sparse_log_determinant(factor), 9 * log(2), 1e-12);
}

static frailscan_status skewed_peak(void *data, double x, double *value)
{
    ++*(int *)data;
    *value = 3 * x - exp(x);
    return FRAILSCAN_OK;
}

TEST(maximisation_finds_a_peak_or_an_edge)
{
    int calls = 0;
    double x = 0;
    OK(fs_maximize(skewed_peak, &calls, -10, 10, 1e-6, &x, NULL));
    CLOSE(x, log(3), 1e-6);
    ck_assert_int_lt(calls, 20); /* golden sections alone need 35 */
    OK(fs_maximize(skewed_peak, &calls, 2, 10, 1e-6, &x, NULL));
    CLOSE(x, 2, 1e-6);
}
