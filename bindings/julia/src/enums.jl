# The library's enums, each under the name of its C type. A test compares them with the headers.

const STATUS = (ok = 0, bad_argument = 1, bad_data = 2, no_memory = 3, over_memory_limit = 4,
                no_convergence = 5, cancelled = 6)
const COORDINATES = (planar = 0, lonlat = 1)
const RING = (outer = 0, hole = 1)
const TABLE_KIND = (survival = 0, areal = 1, curves = 2, at_risk = 3, life = 4)
const TERM = (none = 0, codes = 1, numbers = 2, counts = 3, dates = 4, setting = 5, list = 6)
const FORMAT = (json = 0, table = 1, csv = 2, geojson = 3, html = 4, saved = 5,
                saved_with_outlines = 6, exact_json = 7)
const TEST = (default = 0, published = 1)
const OUTCOME = (p_value = 0, p_calibrated = 1, true_positive = 2, false_positive = 3,
                 predictive_value = 4, fake_positive = 5, rho = 6, window_effect = 7)
const STUDY_VALUE = (data_sets = 0, failures = 1, rejection_rate = 2, rejection_lower = 3,
                     rejection_upper = 4, true_positive = 5, false_positive = 6,
                     predictive_value = 7, fake_positive = 8, rho = 9, window_effect = 10)
