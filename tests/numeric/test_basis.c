/* The bases against closed forms. */
#include "numeric/basis.h"
#include "support/harness.h"

static fs_basis splines(int size)
{
    return (fs_basis){FRAILSCAN_BASIS_BSPLINE, size};
}

TEST(four_splines_are_the_bernstein_cubics)
{
    const double choose[] = {1, 3, 3, 1};
    const double choose_of_six[] = {1, 6, 15, 20, 15, 6, 1};
    double values[4];
    double gram[16];
    fs_basis_gram(splines(4), gram);
    for (int j = 0; j < 4; j++) {
        for (int i = 0; i <= 20; i++) {
            double t = i / 20.0;
            fs_basis_evaluate(splines(4), t, values);
            CLOSE(values[j], choose[j] * pow(t, j) * pow(1 - t, 3 - j), 1e-15);
        }
        for (int i = 0; i < 4; i++) {
            CLOSE(gram[i * 4 + j], choose[i] * choose[j] / choose_of_six[i + j] / 7, 1e-15);
        }
    }
}

TEST(inner_splines_are_the_cardinal_cubic)
{
    enum { SIZE = 15, INTERVALS = 12, SPLINE = 7 };
    double values[SIZE];
    for (int i = 0; i <= 240; i++) {
        fs_basis_evaluate(splines(SIZE), i / 240.0, values);
        double x = fabs(i / 240.0 * INTERVALS - (SPLINE - 1));
        CLOSE(values[SPLINE], (pow(fmax(2 - x, 0), 3) - 4 * pow(fmax(1 - x, 0), 3)) / 6, 1e-14);
    }
    const double products[] = {2416, 1191, 120, 1, 0};
    double gram[SIZE * SIZE];
    fs_basis_gram(splines(SIZE), gram);
    for (int j = 0; j < COUNT(products); j++) {
        CLOSE(gram[SPLINE * SIZE + SPLINE + j], products[j] / 5040 / INTERVALS, 1e-15);
    }
}

/* Weighted by the means of their inner knots, the splines add up to t. */
TEST_LOOP(splines_reproduce_lines, 12)
{
    int size = 4 + _i;
    double values[FS_MAX_BASIS_SIZE];
    for (int i = 0; i <= 50; i++) {
        fs_basis_evaluate(splines(size), i / 50.0, values);
        double constant = 0;
        double line = 0;
        for (int j = 0; j < size; j++) {
            constant += values[j];
            for (int knot = j - 2; knot <= j; knot++) {
                line += values[j] * fmin(fmax(knot / (size - 3.0), 0), 1) / 3;
            }
        }
        CLOSE(constant, 1, 1e-14);
        CLOSE(line, i / 50.0, 1e-14);
    }
}

TEST_LOOP(the_gram_matrix_holds_the_integrals, 2)
{
    enum { SIZE = 7, POINTS = 20000 };
    fs_basis basis = {_i, SIZE};
    double gram[SIZE * SIZE];
    double values[SIZE];
    fs_basis_gram(basis, gram);
    for (int i = 0; i < POINTS; i++) {
        fs_basis_evaluate(basis, (i + 0.5) / POINTS, values);
        for (int j = 0; j < SIZE * SIZE; j++) {
            gram[j] -= values[j / SIZE] * values[j % SIZE] / POINTS;
        }
    }
    for (int j = 0; j < SIZE * SIZE; j++) {
        CLOSE(gram[j], 0, 1e-8);
    }
}
