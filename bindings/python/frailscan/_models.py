"""The models: each is a statistic and its settings, apart from any data."""

from dataclasses import KW_ONLY, dataclass, fields
from typing import Any, ClassVar, Literal

from ._analysis import MODELS
from ._errors import ArgumentError
from ._weights import Weights

# The outcomes of Areal data that suit each trait of a model.
_OUTCOMES = {"values": ("value",), "poisson": ("population",),
             "bernoulli": ("controls", "population"), "cases": ("cases",)}


@dataclass(frozen=True, repr=False)
class Model:
    """The base of the models. `name` is the one that the command line uses."""

    name: ClassVar[str]

    def __repr__(self) -> str:
        changed = [f"{name}={value!r}" for name, value in self._changed().items()]
        return f"{type(self).__name__}({', '.join(changed)})"

    def _changed(self) -> dict[str, Any]:
        values = ((each, getattr(self, each.name)) for each in fields(self))
        return {each.name: value for each, value in values
                if value is not None and (each.default is None or value != each.default)}

    def _settings(self) -> dict[str, Any]:
        """In the catalogue's terms."""
        settings: dict[str, Any] = {"model": self.name, **self._changed()}
        if not settings.pop("calibrate", True):
            settings["no_calibrate"] = True
        if settings.get("intervals") == 0:  # the default, which may stand beside cuts
            del settings["intervals"]
        if "weights" in settings:
            settings["nearest"] = settings.pop("weights").nearest
        return settings

    @property
    def _traits(self) -> list[str]:
        return list(MODELS[self.name]["traits"])

    @property
    def _outcomes(self) -> tuple[str, ...]:
        """Those of Areal data that it takes; none for a survival model."""
        return next((_OUTCOMES[trait] for trait in self._traits if trait in _OUTCOMES), ())

    def _calibrates(self, options: dict[str, Any]) -> bool:
        return bool({"frailty", "weights"} & set(self._traits)) and not options.get("no_calibrate")


@dataclass(frozen=True, repr=False)
class Named(Model):
    """A model of the library's that has no class here. Its settings are keywords of `scan`."""

    model: str

    @property
    def name(self) -> str:  # type: ignore[override]
        return self.model


@dataclass(frozen=True, repr=False)
class _Frailties(Model):
    frailty: Literal["car", "iid", "icar"] = "car"
    _: KW_ONLY
    calibrate: bool = True
    rho: float | None = None
    threshold: float | None = None
    precision_prior: tuple[float, float] | None = None
    rho_prior: tuple[float, float] | None = None
    effect_prior: float | None = None
    coefficient_prior: float | None = None
    exhaustive: bool = False
    null: Literal["smooth", "car"] | None = None


@dataclass(frozen=True, repr=False)
class Frailty(_Frailties):
    """The shared-frailty scan of Frevent, Ahmed, Dabo-Niang and Genin (2024).

    `frailty` is "car", "iid" or "icar". `calibrate` says whether to compute `p_calibrated`; the
    published `p_value` alone is too small. `Options` explains the other settings, and one that is
    None has the library's default.
    """

    name = "frailty"

    _: KW_ONLY
    intervals: int | None = None
    spacing: Literal["quantiles", "equal"] = "quantiles"
    baseline_prior: tuple[float, float] | None = None
    cuts: tuple[float, ...] | None = None


class Exponential(Model):
    """The exponential scan of Huang, Kulldorff and Gregorio (2007)."""

    name = "exponential"


class Weibull(Model):
    """The Weibull scan of Bhatt and Tiwari (2014). Times must be above 0."""

    name = "weibull"


class LogWeibull(Model):
    """The log-Weibull scan of Usman and Rosychuk (2018)."""

    name = "log-weibull"


@dataclass(frozen=True, repr=False)
class Generalized(Model):
    """The scan of Bhatt and Tiwari (2016), for a density like t^(ac - 1) exp(-t^c / scale^b)."""

    name = "generalized"

    a: float = 1
    b: float = 1
    c: float = 1

    def _settings(self) -> dict[str, Any]:
        return {"model": self.name, "generalized": (self.a, self.b, self.c)}


class Cox(Model):
    """The score test of Cook, Gold and Li (2007)."""

    name = "cox"


class Gaussian(Model):
    """The normal scan of Kulldorff, Huang and Konty (2009)."""

    name = "gaussian"


class DistributionFree(Model):
    """The distribution-free scan of Cucala (2014)."""

    name = "distribution-free"


@dataclass(frozen=True, repr=False)
class _Autoregressive(Model):
    weights: Weights = Weights()
    calibrate: bool = True

    def __post_init__(self) -> None:
        if not isinstance(self.weights, Weights):
            raise ArgumentError("weights must be Weights, such as Weights(nearest=3)")


class SAR(_Autoregressive):
    """The Gaussian scan, freed of spatial autoregression (Ahmed, Cucala and Genin 2021)."""

    name = "sar"


class SARDistributionFree(_Autoregressive):
    """The distribution-free scan, freed of spatial autoregression in the same way."""

    name = "sar-distribution-free"


class Poisson(Model):
    """The scan of cases in a population, of Kulldorff (1997)."""

    name = "poisson"


class Bernoulli(Model):
    """The scan of cases and controls, of Kulldorff (1997)."""

    name = "bernoulli"


class PoissonFrailty(_Frailties):
    """The Poisson scan with a frailty for each unit, for counts that vary by more than chance.

    It has the settings of `Frailty`, but for those of the baseline. `effect` is a rate ratio.
    """

    name = "poisson-frailty"


class BernoulliFrailty(_Frailties):
    """The same as `PoissonFrailty`, for cases and controls. `effect` is an odds ratio."""

    name = "bernoulli-frailty"


class Permutation(Model):
    """The space-time permutation scan of dated cases, of Kulldorff and others (2005)."""

    name = "permutation"


def to_model(model: Model | str) -> Model:
    """A name stands for that model with its defaults."""
    if isinstance(model, Model):
        return model
    if model not in MODELS:
        raise ArgumentError(f"model is {model!r}; give one such as Frailty('iid'), or one of the "
                            f"names {', '.join(MODELS)}")
    classes = (each for each in globals().values() if isinstance(each, type))
    return next((each() for each in classes if vars(each).get("name") == model), Named(model))
