"""The library's enums. A member's name in lower case is the word that users give and get."""

from enum import IntEnum
from typing import TypeVar

from ._errors import ArgumentError

Member = TypeVar("Member", bound=IntEnum)


def choice(options: type[Member], name: str, word: str) -> Member:
    """The member that `word` stands for. `name` is the argument that gave it."""
    for member in options:
        if member.name.lower() == word:
            return member
    words = ", ".join(repr(member.name.lower()) for member in options)
    raise ArgumentError(f"{name} is {word!r}; it must be one of {words}")


class Status(IntEnum):
    OK = 0
    BAD_ARGUMENT = 1
    BAD_DATA = 2
    NO_MEMORY = 3
    OVER_MEMORY_LIMIT = 4
    NO_CONVERGENCE = 5
    CANCELLED = 6


class Basis(IntEnum):
    BSPLINE = 0
    FOURIER = 1


class Format(IntEnum):
    JSON = 0
    TABLE = 1
    CSV = 2
    GEOJSON = 3
    HTML = 4
    SAVED = 5


class DesignKind(IntEnum):
    SURVIVAL = 0
    GAUSSIAN = 1
    POISSON = 2
    BERNOULLI = 3


class Censoring(IntEnum):
    ADMINISTRATIVE = 0
    RANDOM = 1


class CovariateKind(IntEnum):
    NORMAL = 0
    BINARY = 1


class Adjustment(IntEnum):
    FUNCTIONAL = 0
    MEAN = 1
    NONE = 2


class Coordinates(IntEnum):
    PLANAR = 0
    LONLAT = 1


class Side(IntEnum):
    INSIDE = 0
    OUTSIDE = 1


class Estimator(IntEnum):
    KAPLAN_MEIER = 0
    NET_SURVIVAL = 1
    INCIDENCE = 2


class Frailty(IntEnum):
    CAR = 0
    IID = 1
    ICAR = 2


class Null(IntEnum):
    SMOOTH = 0
    CAR = 1


class Spacing(IntEnum):
    QUANTILES = 0
    EQUAL = 1


class Direction(IntEnum):
    BOTH = 0
    HIGH = 1
    LOW = 2


class Shape(IntEnum):
    CIRCLES = 0
    ELLIPSES = 1
    FLEXIBLE = 2


class Interval(IntEnum):
    NONE = 0
    YEAR = 1
    MONTH = 2
    WEEK = 3
    DAY = 4


class CountKind(IntEnum):
    CASES = 0
    CONTROLS = 1
    POPULATION = 2
    CENSUS = 3


class Trend(IntEnum):
    NONE = 0
    LOG_LINEAR = 1
    NONPARAMETRIC = 2


class Secondary(IntEnum):
    DISJOINT = 0
    SEQUENTIAL = 1


class Ring(IntEnum):
    OUTER = 0
    HOLE = 1


class Contiguity(IntEnum):
    QUEEN = 0
    ROOK = 1


class ClusterValue(IntEnum):
    STATISTIC = 0
    P_VALUE = 1
    P_CALIBRATED = 2
    P_GUMBEL = 3
    SIGNIFICANT = 4
    CENTER = 5
    RADIUS = 6
    AXIS_RATIO = 7
    ANGLE = 8
    INDIVIDUALS = 9
    EVENTS = 10
    EXPECTED = 11
    HAZARD_RATIO = 12
    HAZARD_RATIO_LOWER = 13
    HAZARD_RATIO_UPPER = 14
    RELATIVE_RISK = 15
    CALIBRATION_STATISTIC = 16
    MEDIAN_SURVIVAL_INSIDE = 17
    MEDIAN_SURVIVAL_OUTSIDE = 18
    LISTED_WINDOW = 19
    EFFECT = 20
    EFFECT_LOWER = 21
    EFFECT_UPPER = 22
    START = 23
    END = 24
    RECURRENCE_DAYS = 25
    RESTS_ON = 26
    BORDERLINE = 27


class FitValue(IntEnum):
    RHO = 0
    RHO_SD = 1
    RHO_NULL = 2
    VARIANCE = 3
    VARIANCE_SD = 4
    LOG_BAYES_FACTOR = 5
    DELTA_BIC = 6
    KEPT_WINDOW = 7
    WINDOW_EFFECT = 8
    WINDOW_EFFECT_SD = 9
    MORAN = 10
    TREND = 11


class FitArray(IntEnum):
    MAXIMA = 0
    CALIBRATION_MAXIMA = 1
    FRAILTY = 2
    FRAILTY_SD = 3
    BASELINE_TIMES = 4
    BASELINE_HAZARD = 5
    OBSERVED = 6
    EXPECTED = 7
    FILTERED = 8
    EXCEEDANCE = 9
    INTERVAL_STARTS = 10


class TableKind(IntEnum):
    SURVIVAL = 0
    AREAL = 1
    CURVES = 2
    AT_RISK = 3
    LIFE = 4


class Term(IntEnum):
    NONE = 0
    CODES = 1
    NUMBERS = 2
    COUNTS = 3
    DATES = 4
    SETTING = 5
    LIST = 6


class Outcome(IntEnum):
    P_VALUE = 0
    P_CALIBRATED = 1
    TRUE_POSITIVE = 2
    FALSE_POSITIVE = 3
    PREDICTIVE_VALUE = 4
    FAKE_POSITIVE = 5
    RHO = 6
    WINDOW_EFFECT = 7


class Test(IntEnum):
    DEFAULT = 0
    PUBLISHED = 1


class StudyValue(IntEnum):
    DATA_SETS = 0
    FAILURES = 1
    REJECTION_RATE = 2
    REJECTION_LOWER = 3
    REJECTION_UPPER = 4
    TRUE_POSITIVE = 5
    FALSE_POSITIVE = 6
    PREDICTIVE_VALUE = 7
    FAKE_POSITIVE = 8
    RHO = 9
    WINDOW_EFFECT = 10
