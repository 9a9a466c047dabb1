/* log|I - rho W| as a function of rho, interpolated between sparse factorisations. */
#ifndef FS_FIT_LOG_DETERMINANT_H
#define FS_FIT_LOG_DETERMINANT_H

#include "space/weights.h"

/* I - rho W is regular for |rho| < 1, whatever the row-standardised W. */
#define FS_MAX_RHO 0.999

enum { FS_MAX_CHEBYSHEV_DEGREE = 192 };

/* A Chebyshev series in atanh(rho), which sends the singularities at 1 and -1 to infinity. */
typedef struct {
    int32_t degree;
    double coefficients[FS_MAX_CHEBYSHEV_DEGREE + 1];
} fs_log_determinant;

/* Good to about 1e-9 for each unit. It usually takes 49 factorisations. */
frailscan_status fs_log_determinant_new(frailscan_context *ctx, const frailscan_weights *weights,
                                        fs_log_determinant *log_determinant);

double fs_log_determinant_at(const fs_log_determinant *self, double rho);

/* About how many bytes the factorisations take. */
double fs_log_determinant_memory(const frailscan_weights *weights, int32_t threads);

#endif
