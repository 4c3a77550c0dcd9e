"""A pump at the source of a main that is to be sized, and what its energy costs."""

from tablegen import formulas
from tablegen.errors import TablegenError
from tablegen.mains.liquid import assumptions
from tablegen.mains.network import Network
from tablegen.mains.study import Series, figure
from tablegen.tables.definition import Wording

_VIBERT = {"interest": 0.08, "years": 50}


def lift_cost(network: Network) -> float | None:
    """The present value of the energy that one metre of lift takes; None if there is no pump."""
    settings = {**_VIBERT, **network.settings}
    if not settings.keys() & {"energy price", "efficiency", "hours per day", "price per kg"}:
        return None
    efficiency, hours = network.setting("efficiency"), network.setting("hours per day")
    rate, years = settings["interest"], settings["years"]
    if not 0.01 < efficiency <= 1 or rate > 0.5 or hours > 24:
        raise TablegenError(
            f"{network.file}: write efficiency and interest like 70 % or 0.7, "
            "and at most 24 hours per day"
        )
    kilowatts = settings["density"] * settings["gravity"] * _flow(network) / efficiency / 1000
    annuity = (1 - (1 + rate) ** -years) / rate if rate else years
    return float(kilowatts * hours * 365 * network.setting("energy price") * annuity)


def _flow(network: Network) -> float:
    return float(network.flows[network.from_source].sum())


def pump_figures(network: Network, pipes: float, lift: float, cost: float) -> dict[str, Series]:
    summary = {
        "lift": figure("lift of the pump", "hauteur de refoulement", lift, "m"),
        "energy_cost": figure(
            "present cost of the energy", "coût actualisé de l'énergie", lift * cost
        ),
        "total_cost": figure("total cost", "coût total", pipes + lift * cost),
    }
    if "price per kg" in (settings := network.settings):
        prices = settings["energy price"], settings["price per kg"]
        bore = formulas.vibert_diameter(_flow(network), settings["hours per day"] / 24, *prices)
        summary["vibert_diameter"] = figure(
            "Vibert's estimate of the bore",
            "diamètre estimé selon Vibert",
            1000 * float(bore),
            "mm",
            0,
        )
    return summary


def pump_assumptions(network: Network) -> list[Wording]:
    defaults = {
        "interest": Wording(
            'no "interest" is given, so 8 % is used', "faute de taux, 8 % est pris"
        ),
        "years": Wording('no "years" is given, so 50 is used', "faute de durée, 50 ans sont pris"),
    }
    warnings = [warning for key, warning in defaults.items() if key not in network.settings]
    return warnings + assumptions(network.assumed, "density")
