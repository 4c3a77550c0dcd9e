"""A gas in a table that takes its fluid as incompressible: where that stops being true."""

from dataclasses import replace

from tablegen.formulas.pipes import GRAVITY
from tablegen.tables.definition import Definition, Flag, Quantity, Wording
from tablegen.tables.digits import Digits
from tablegen.tables.expressions import parse_expression
from tablegen.tables.fluids import Fluid
from tablegen.tables.losses import loss_kind
from tablegen.tables.pipes import PipeChoices, with_pipes
from tablegen.tables.systems import unit_for

# The density at the inlet serves while the loss stays under a tenth of the absolute pressure there
# (the usual rule for Darcy's formula with a gas). A loss per length is judged on a run.
_SHARE = 0.1
_RUN = {"si": 100, "us": 300}  # in the system's unit of length
_SPEEDS = (3.0, 20.0)  # m/s, at which gas under pressure is piped
_FLOW_UNIT = {"si": "m3/h", "us": "cfm"}
_FREE_FLOW = {
    "si": Wording("free flow, at 15 °C and 1013.25 mbar", "débit détendu, à 15 °C et 1013,25 mbar"),
    "us": Wording("free flow, at 59 °F and 14.696 psia", "débit détendu, à 59 °F et 14,696 psia"),
}
_ACTUAL_FLOW = Wording(
    "actual flow, at the pressure and temperature in the pipe",
    "débit réel, à la pression et à la température de la conduite",
)


def with_pipes_for(fluid: Fluid, definition: Definition, choices: PipeChoices) -> Definition:
    """Gas under pressure runs faster than water, and its loss is read as a pressure."""
    roles, system = definition.pipes, definition.system
    if roles and fluid.is_gas and (fluid.pressure or choices.flows):
        definition = replace(definition, pipes=replace(roles, speeds=roles.speeds or _SPEEDS))
    if fluid.is_gas and fluid.pressure:
        choices = replace(
            choices,
            flow_unit=choices.flow_unit or _FLOW_UNIT[system],
            loss_unit=choices.loss_unit or unit_for("pressure loss", system).text,
        )
    return with_gas_limits(with_free_flow(with_pipes(definition, choices), fluid), fluid)


def with_gas_limits(definition: Definition, fluid: Fluid) -> Definition:
    roles = definition.pipes
    if not fluid.is_gas or roles is None:
        return definition
    loss = definition.quantities[roles.loss]
    if (kind := loss_kind(loss.unit)) is None:
        return definition
    pascals = f"{loss.name} * {fluid.density * GRAVITY if kind.is_head else 1}"
    length, pressure = (unit_for(kind, definition.system) for kind in ("length", "pressure"))
    run, most = _RUN[definition.system], _SHARE * fluid.absolute_pressure
    limit = f"{pressure.from_si(most):.3g} {pressure.text}"
    which = Wording("The loss", "La perte")
    if kind.per_length:
        pascals += f" * {length.to_si(run)}"
        over = f"{run} {length.text}"
        which = Wording(f"Over {over}, the loss", f"Sur {over}, la perte")
    legend = Wording(
        f"{which.en} passes 10 % of the absolute pressure ({limit}): "
        "the gas expands, and loses more than is shown.",
        f"{which.fr} dépasse 10 % de la pression absolue "
        f"({limit.replace('.', ',')}) : le gaz se détend, et perd plus qu'il n'est indiqué.",
    )
    where = parse_expression(f"{pascals} > {most}")
    rule = Wording(
        f" The values hold for a run whose whole loss is under {limit}, a tenth of the absolute "
        "pressure.",
        f" Les valeurs valent pour un tronçon dont la perte totale reste sous "
        f"{limit.replace('.', ',')}, le dixième de la pression absolue.",
    )
    return replace(
        definition,
        flags=(*definition.flags, Flag(where, "¶", legend, (loss.name,))),
        text=Wording(definition.text.en + rule.en, definition.text.fr + rule.fr),
    )


def with_free_flow(definition: Definition, fluid: Fluid) -> Definition:
    """Compressors and meters count a gas as if it were let down to the atmosphere."""
    roles = definition.pipes
    if roles is None or not (fluid.is_gas and fluid.pressure):
        return definition
    flow = replace(definition.axes[roles.flow], label=_ACTUAL_FLOW)
    definition = replace(definition, axes={**definition.axes, flow.name: flow})
    name = f"{flow.name}n"
    if not fluid.free_density or name in {*definition.inputs, *definition.quantities}:
        return definition
    ratio = f"{fluid.density / fluid.free_density:.5g}"
    free = Quantity(
        name=name,
        symbol=f"{flow.symbol}_n",
        label=_FREE_FLOW[definition.system],
        unit=flow.unit,
        formula=parse_expression(f"{ratio} * {flow.name}"),
        digits=Digits(significant=4),
    )
    return replace(
        definition,
        quantities={**definition.quantities, name: free},
        equations=(*definition.equations, rf"{free.symbol} = {ratio} \, {flow.symbol}"),
    )
