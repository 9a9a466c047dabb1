"""The exceptions. Each is also the built-in one that a Python programmer would expect."""


class FrailscanError(Exception):
    """The base of this package's exceptions."""


class ArgumentError(FrailscanError, ValueError):
    """The call is wrong: an option is out of range, or does not suit the model."""


class DataError(FrailscanError, ValueError):
    """The data cannot be analysed as they are."""


class MemoryLimitError(FrailscanError, MemoryError):
    """The job would exceed `memory_limit`, or memory ran out."""


class ConvergenceError(FrailscanError, ArithmeticError):
    """A fit or a factorisation failed."""
