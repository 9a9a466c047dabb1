#include "support/calibration_twin.h"

#include "support/matrix.h"

typedef struct {
    double s, w, t;
} derivatives;

/* The working model at one theta. A window's U and V are sums of `score` and `information`. */
typedef struct {
    double tau, rho, probit, log_mass;
    double *eta; /* at the mode */
    double *score, *information;
} cell;

struct calibration_twin {
    const frailscan_graph *map;
    outcome kind;
    calibration_case data;
    derivatives *units; /* at the point of expansion */
    double *g;
    int n_cells, center, best;
    cell *cells;
};

typedef struct {
    int count;
    const uint8_t *windows[MOST_FINALISTS];
} window_set;

/* ---- Unit totals ---- */

static derivatives derivatives_at(const calibration_twin *self, int k, double eta)
{
    const calibration_case *data = &self->data;
    double d = data->events[k], mu = data->exposure[k] * exp(eta);
    if (self->kind == BINOMIAL) {
        double n = data->trials[k], p = mu / (1 + mu);
        return (derivatives){d - n * p, n * p * (1 - p), n * p * (1 - p) * (1 - 2 * p)};
    }
    if (self->kind == LIFE_TABLE && d > 0) {
        double q = data->squares[k] / data->shares[k];
        double h = q * exp(eta) / (1 - q + q * exp(eta));
        double D = h * data->shares[k] / q;
        double l = fmin(D * (1 - h), mu * (1 - h / 4));
        return (derivatives){D - mu, mu - l, mu - l * (1 - 2 * h)};
    }
    return (derivatives){d - mu, mu, mu};
}

/* ---- 1. The working model ---- */

static void lay_grid(calibration_twin *self)
{
    const double *center = self->data.center, *step = self->data.step;
    bool is_free = isnan(self->data.fixed_rho);
    int rows = (int)(35 / step[0]), columns = is_free ? (int)(9.5 / step[1]) : 0;
    self->cells = NEW(cell, (rows + 1) * (columns + 1));
    for (int i = -rows; i <= rows; i++) {
        for (int j = -columns; j <= columns; j++) {
            double log_tau = center[0] + i * step[0], z = is_free ? center[1] + j * step[1] : 0;
            if (log_tau < -30 || log_tau > 5 || fabs(z) > 4.75) {
                continue;
            }
            if (i == 0 && j == 0) {
                self->center = self->n_cells;
            }
            double rho = is_free ? erfc(-z / sqrt(2)) / 2 : self->data.fixed_rho;
            self->cells[self->n_cells++] = (cell){.tau = exp(log_tau), .rho = rho, .probit = z};
        }
    }
}

static double dot(int n, const double *x, const double *y)
{
    double sum = 0;
    for (int i = 0; i < n; i++) {
        sum += x[i] * y[i];
    }
    return sum;
}

/* Z = [I X]. */
static double *design_of(const calibration_case *data)
{
    int K = data->n_units, p = data->n_fixed;
    double *Z = NEW(double, K *(K + p));
    for (int k = 0; k < K; k++) {
        Z[k * (K + p) + k] = 1;
        memcpy(&Z[k * (K + p) + K], &data->design[k * p], (size_t)p * sizeof(double));
    }
    return Z;
}

static void solve_cell(const calibration_twin *self, cell *at)
{
    const calibration_case *data = &self->data;
    int K = data->n_units, p = data->n_fixed, n = K + p;
    double mean_neighbors = 2.0 * (double)frailscan_graph_edge_count(self->map) / K;
    double variance = at->tau * (1 - at->rho + at->rho * mean_neighbors);
    double *Q = plain_leroux(self->map, at->rho), *Z = design_of(data);
    double *H = NEW(double, n *n), *b = NEW(double, n);
    for (int i = 0; i < K * K; i++) {
        Q[i] /= variance;
        H[i / K * n + i % K] = Q[i];
    }
    for (int i = 0; i < p; i++) {
        b[K + i] = data->within_score[i];
        memcpy(&H[(K + i) * n + K], &data->within_information[i * p], (size_t)p * sizeof(double));
    }
    for (int k = 0; k < K; k++) {
        for (int i = 0; i < n; i++) {
            b[i] += Z[k * n + i] * self->g[k];
            for (int j = 0; j < n; j++) {
                H[i * n + j] += Z[k * n + i] * self->units[k].w * Z[k * n + j];
            }
        }
    }

    double log_q = 0, log_h = 0;
    plain_inverse(K, Q, &log_q);
    double *inverse = plain_inverse(n, H, &log_h), *mode = plain_product(n, inverse, b);
    double log_prior = -0.001 * log(variance) - 0.001 / variance - at->probit * at->probit / 2;
    at->log_mass = log_prior + (log_q - log_h + dot(n, b, mode)) / 2;

    at->eta = NEW(double, K);
    at->score = NEW(double, K);
    at->information = NEW(double, K *K);
    for (int k = 0; k < K; k++) {
        double w = self->units[k].w, *column = plain_product(n, inverse, &Z[k * n]);
        at->eta[k] = dot(n, &Z[k * n], mode);
        at->score[k] = self->g[k] - w * at->eta[k];
        for (int j = 0; j < K; j++) {
            at->information[k * K + j] =
                w * ((j == k) - dot(n, &Z[j * n], column) * self->units[j].w);
        }
    }
}

/* Newton's method, with steps cut to length 1 so that it cannot overshoot. */
static void expand_at(calibration_twin *self, cell *at)
{
    int K = self->data.n_units;
    double *eta = NEW(double, K), length = INFINITY;
    for (int iteration = 0; length > 1e-9; iteration++) {
        ck_assert_int_lt(iteration, 1000);
        for (int k = 0; k < K; k++) {
            self->units[k] = derivatives_at(self, k, eta[k]);
            self->g[k] = self->units[k].s + self->units[k].w * eta[k];
        }
        solve_cell(self, at);
        length = 0;
        for (int k = 0; k < K; k++) {
            length = fmax(length, fabs(at->eta[k] - eta[k]));
        }
        for (int k = 0; k < K; k++) {
            eta[k] += (at->eta[k] - eta[k]) / fmax(length, 1);
        }
    }
    for (int c = 0; c < self->n_cells; c++) {
        solve_cell(self, &self->cells[c]);
    }
}

const calibration_twin *calibration_twin_of(const frailscan_graph *map, outcome kind,
                                            calibration_case data)
{
    calibration_twin *self = NEW(calibration_twin, 1);
    *self = (calibration_twin){.map = map,
                               .kind = kind,
                               .data = data,
                               .units = NEW(derivatives, data.n_units),
                               .g = NEW(double, data.n_units)};
    lay_grid(self);
    self->best = self->center;
    expand_at(self, &self->cells[self->center]);
    if (data.moves) {
        for (int c = 0; c < self->n_cells; c++) {
            if (self->cells[c].log_mass > self->cells[self->best].log_mass) {
                self->best = c;
            }
        }
        expand_at(self, &self->cells[self->best]);
    }
    return self;
}

/* ---- 2. Windows in the working model ---- */

static window_set with(window_set set, const uint8_t *window)
{
    set.windows[set.count++] = window;
    return set;
}

static window_set without(window_set set, int i)
{
    set.windows[i] = set.windows[--set.count];
    return set;
}

typedef struct {
    double U, V;     /* of the last window of a set, beside the others */
    double log_mass; /* with them all */
} effect;

static effect last_effect(const calibration_twin *self, const cell *at, window_set set)
{
    int K = self->data.n_units, n = set.count;
    double U[MOST_FINALISTS] = {0}, V[MOST_FINALISTS][MOST_FINALISTS] = {{0}};
    double alone[MOST_FINALISTS] = {0};
    for (int v = 0; v < n; v++) {
        for (int k = 0; k < K; k++) {
            U[v] += set.windows[v][k] * at->score[k];
            for (int w = 0; w < n && set.windows[v][k]; w++) {
                for (int j = 0; j < K; j++) {
                    V[v][w] += set.windows[w][j] * at->information[k * K + j];
                }
            }
        }
        alone[v] = V[v][v];
    }
    effect last = {.log_mass = at->log_mass};
    for (int i = 0; i < n; i++) { /* Gaussian elimination */
        if (V[i][i] <= 1e-9 * alone[i]) {
            last.U = last.V = 0;
            continue;
        }
        last = (effect){U[i], V[i][i], last.log_mass + U[i] * U[i] / (2 * V[i][i])};
        for (int v = i + 1; v < n; v++) {
            U[v] -= V[v][i] * U[i] / V[i][i];
            for (int w = i + 1; w < n; w++) {
                V[v][w] -= V[v][i] * V[i][w] / V[i][i];
            }
        }
    }
    return last;
}

static double log_add(double a, double b)
{
    return fmax(a, b) + log1p(exp(-fabs(a - b)));
}

static double log_total_mass(const calibration_twin *self, window_set set)
{
    double sum = -INFINITY;
    for (int c = 0; c < self->n_cells; c++) {
        sum = log_add(sum, last_effect(self, &self->cells[c], set).log_mass);
    }
    return sum;
}

/* ---- 3. Skewness ---- */

typedef struct {
    double A, B, kappa, mode;
} difference;

static difference difference_of(const calibration_twin *self, const uint8_t *window)
{
    derivatives sides[2] = {{0}};
    for (int k = 0; k < self->data.n_units; k++) {
        sides[window[k]].s += self->units[k].s;
        sides[window[k]].w += self->units[k].w;
        sides[window[k]].t += self->units[k].t;
    }
    derivatives in = sides[1], out = sides[0];
    double f = in.w / (in.w + out.w), A = in.w * (1 - f);
    if (A == 0) {
        return (difference){0};
    }
    double B = in.s - f * (in.s + out.s), kappa = (in.t * pow(1 - f, 3) - out.t * pow(f, 3)) / A;
    if (fabs(kappa) <= 1e-4) {
        kappa = 1e-4;
    }
    if (kappa * B / A < 1e-4 - 1) {
        B = (1e-4 - 1) * A / kappa;
    }
    return (difference){A, B, kappa, log1p(kappa * B / A) / kappa};
}

static double L(difference d, double delta)
{
    return d.B * delta - d.A * (expm1(d.kappa * delta) - d.kappa * delta) / (d.kappa * d.kappa);
}

static double nu_of(difference d, double U, double V)
{
    return d.B / d.A - U / V;
}

static double estimate_of(difference d, double U, double V)
{
    return d.A == 0 || V == 0 ? 0 : d.mode - nu_of(d, U, V);
}

/* D(0; U, V). The bracket is concave, with its top between those of its two terms. */
static double drop_to_zero(difference d, double U, double V)
{
    if (d.A == 0 || V == 0) {
        return 0;
    }
    double nu = nu_of(d, U, V), omega = 1 / V - 1 / d.A;
    if (omega <= 0) {
        return L(d, d.mode) - L(d, nu);
    }
    double low = fmin(nu, d.mode), high = fmax(nu, d.mode);
    while (high - low > 1e-10) {
        double delta = (low + high) / 2;
        bool rises = d.B - d.A * expm1(d.kappa * delta) / d.kappa > (delta - nu) / omega;
        *(rises ? &low : &high) = delta;
    }
    return L(d, d.mode) - L(d, low) + (low - nu) * (low - nu) / (2 * omega);
}

/* ---- 4. The prior of a cluster ---- */

static double normal_g(difference d, effect e, double variance)
{
    double lambda = 1 + variance * e.V;
    return exp(-drop_to_zero(d, e.U / lambda, e.V / lambda)) / sqrt(lambda);
}

static double log_g(difference d, effect e, double tau)
{
    double narrow = normal_g(d, e, 0.25 + 6 * tau);
    return log(e.U > 0 ? narrow : 0.75 * narrow + 0.25 * normal_g(d, e, 2 + 6 * tau));
}

static int shared_units(const calibration_twin *self, const uint8_t *a, const uint8_t *b)
{
    int n = 0;
    for (int k = 0; k < self->data.n_units; k++) {
        n += a[k] && b[k];
    }
    return n;
}

static double log_p(const calibration_twin *self, const uint8_t *window, bool is_high)
{
    double n = shared_units(self, window, window);
    return -n / fmax(self->data.n_units / 12.0, 4) - (is_high ? 0 : log(2));
}

/* ---- 5. The finalists ---- */

static window_set first_finalists(const calibration_twin *self, int count)
{
    window_set set = {0};
    for (int i = 0; i < count; i++) {
        set = with(set, &self->data.finalists[i * self->data.n_units]);
    }
    return set;
}

static double merit(const calibration_twin *self, window_set earlier, const uint8_t *window)
{
    for (int i = 0; i < earlier.count; i++) {
        if (shared_units(self, earlier.windows[i], window) > 0) {
            return -INFINITY;
        }
    }
    const cell *at = &self->cells[self->best];
    effect e = last_effect(self, at, with(earlier, window));
    difference d = difference_of(self, window);
    return drop_to_zero(d, e.U, e.V) + log_g(d, e, at->tau) + log_p(self, window, e.U > 0);
}

twin_choice twin_search(const calibration_twin *self, int finalist)
{
    window_set earlier = first_finalists(self, finalist);
    const uint8_t *best = self->data.windows;
    double most = -INFINITY;
    for (int w = 0; w < self->data.n_windows; w++) {
        const uint8_t *window = &self->data.windows[w * self->data.n_units];
        double value = merit(self, earlier, window);
        if (value > most) {
            most = value;
            best = window;
        }
    }
    effect e = last_effect(self, &self->cells[self->best], with(earlier, best));
    double found = merit(self, earlier, &self->data.finalists[finalist * self->data.n_units]);
    return (twin_choice){most - found, e.U * e.U / (2 * e.V), log_p(self, best, true)};
}

/* ---- 6. The odds of a window ---- */

static window_set strong_others(const calibration_twin *self, window_set S, const uint8_t *window)
{
    while (S.count > 0) {
        double all = log_total_mass(self, with(S, window)), least = INFINITY;
        int weakest = 0;
        for (int v = 0; v < S.count; v++) {
            difference d = difference_of(self, S.windows[v]);
            double skew = d.A == 0 ? 0 : L(d, d.mode) - d.B * d.B / (2 * d.A);
            double ratio = all - log_total_mass(self, with(without(S, v), window)) + skew;
            if (ratio < least) {
                least = ratio;
                weakest = v;
            }
        }
        if (least >= 2 + log(self->data.n_windows)) {
            break;
        }
        S = without(S, weakest);
    }
    return S;
}

double twin_log_odds(const calibration_twin *self, int finalist)
{
    window_set finalists = first_finalists(self, self->data.n_finalists);
    const uint8_t *window = finalists.windows[finalist];
    window_set set = with(strong_others(self, without(finalists, finalist), window), window);
    difference d = difference_of(self, window);
    double total = log_total_mass(self, set), estimate = 0;
    double at_zero = -INFINITY, marginal = -INFINITY;
    for (int c = 0; c < self->n_cells; c++) {
        effect e = last_effect(self, &self->cells[c], set);
        double log_weight = e.log_mass - total;
        estimate += exp(log_weight) * estimate_of(d, e.U, e.V);
        at_zero = log_add(at_zero, log_weight - drop_to_zero(d, e.U, e.V));
        marginal = log_add(marginal, log_weight + log_g(d, e, self->cells[c].tau));
    }
    return marginal - at_zero + log_p(self, window, estimate > 0);
}

double twin_statistic(const calibration_twin *self)
{
    double most = -INFINITY;
    for (int i = 0; i < self->data.n_finalists; i++) {
        most = fmax(most, twin_log_odds(self, i));
    }
    return log_add(0, most);
}
