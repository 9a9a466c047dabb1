#include "support/matrix.h"

#include "space/graph.h"

double *plain_leroux(const frailscan_graph *graph, double rho)
{
    int n = graph->n_units;
    double *a = NEW(double, (n * n));
    for (int k = 0; k < n; k++) {
        a[k * n + k] = 1 - rho;
        for (int64_t e = graph->start[k]; e < graph->start[k + 1]; e++) {
            a[k * n + k] += rho;
            a[k * n + graph->neighbors[e]] = -rho;
        }
    }
    return a;
}

double *plain_inverse(int n, const double *a, double *log_determinant)
{
    double *b = memcpy(NEW(double, (n * n)), a, sizeof *a * n * n);
    double sum = 0;
    for (int p = 0; p < n; p++) {
        double pivot = b[p * n + p];
        sum += log(pivot);
        b[p * n + p] = 1;
        for (int j = 0; j < n; j++) {
            b[p * n + j] /= pivot;
        }
        for (int i = 0; i < n; i++) {
            double multiple = i == p ? 0 : b[i * n + p];
            b[i * n + p] -= multiple;
            for (int j = 0; j < n; j++) {
                b[i * n + j] -= multiple * b[p * n + j];
            }
        }
    }
    FS_GIVE(log_determinant, sum);
    return b;
}

double *plain_product(int n, const double *a, const double *x)
{
    double *product = NEW(double, n);
    for (int i = 0; i < n * n; i++) {
        product[i / n] += a[i] * x[i % n];
    }
    return product;
}

double plain_form(int n, const double *x, const double *a, const double *y)
{
    double sum = 0;
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
            sum += x[i] * a[i * n + j] * y[j];
        }
    }
    return sum;
}
