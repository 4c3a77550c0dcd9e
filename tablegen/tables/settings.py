"""Values that a user gives to a table's names: numbers, amounts with a unit, or names."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import replace

from tablegen.errors import TablegenError, suggest
from tablegen.messages import say
from tablegen.tables.definition import Axis, Definition, Name, Variable, Wording, fold
from tablegen.tables.digits import rounded
from tablegen.tables.materials import known_names
from tablegen.tables.systems import STATED_FIGURES, System, unit_for
from tablegen.tables.units import amount, is_dynamic_viscosity, parse_unit, split_text

Settings = Mapping[str, str | float]


def is_worded(given: str | float) -> bool:
    return isinstance(given, str) and given.strip()[:1].isalpha() and given.strip() != "inf"


def resolve(variable: Variable, given: str | float) -> tuple[float, Name | None]:
    """The value in the variable's unit, and its name if it was given by one."""
    nominal = isinstance(variable, Axis) and variable.nominal
    if not nominal and not (is_worded(given) and (variable.names or variable.materials)):
        try:
            return amount(given, variable.unit), None
        except TablegenError as error:
            raise TablegenError(say("{name}: {error}", name=variable.name, error=error)) from None
    names = known_names(variable)
    for name in names:
        if fold(str(given)) in name.spellings:
            return name.value, name
    keys = [name.key for name in names]
    raise TablegenError(
        say(
            '{name}: "{given}" is not known. {hint}',
            name=variable.name,
            given=given,
            hint=suggest(str(given), keys),
        )
    )


def with_settings(definition: Definition, settings: Settings) -> Definition:
    """The definition with new values for those of its constants that `settings` names."""
    constants = dict(definition.constants)
    for key in constants.keys() & settings.keys():
        constant = constants[key]
        value, name = resolve(constant, settings[key])
        if definition.system == "us" and split_text(str(settings[key]))[1]:
            value = rounded(value, STATED_FIGURES)
        changed = value != constant.value
        note = name.label if name else Wording() if changed else constant.note
        constants[key] = replace(
            constant, value=value, note=note, changed=changed or constant.changed, example=False
        )
    return replace(definition, constants=constants)


def has_dynamic_viscosity(settings: Settings) -> bool:
    """Whether `mu`, or `nu` in cP or the like, is given with the `rho` that is to divide it."""
    unit = split_text(str(settings["nu"]))[1] if {"nu", "rho"} <= settings.keys() else ""
    return {"mu", "rho"} <= settings.keys() or (
        bool(unit) and is_dynamic_viscosity(parse_unit(unit))
    )


def with_kinematic_viscosity(settings: Settings, definitions: Sequence[Definition]) -> Settings:
    """`mu` stands for `nu` times `rho`, unless a table has a `mu` of its own."""
    names = {name for d in definitions for name in (*d.inputs, *d.quantities)}
    key = "mu" if "mu" in settings and "mu" not in names and "nu" in names else "nu"
    system = definitions[0].system
    if key == "mu":
        _check_dynamic(settings, system)
    elif not has_dynamic_viscosity({n: v for n, v in settings.items() if n != "mu"}):
        return settings
    own = (d.inputs["rho"].unit for d in definitions if "rho" in d.inputs)
    unit = next((unit for unit in own if unit.text), unit_for("density", system))
    density = unit.to_si(amount(settings["rho"], unit))
    if not density > 0:
        raise TablegenError(say("rho must be positive, not {rho}", rho=settings["rho"]))
    viscosity = amount(settings[key], parse_unit("Pa*s")) / density
    spent = {key} | (set() if any("rho" in d.constants for d in definitions) else {"rho"})
    kept = {name: value for name, value in settings.items() if name not in spent}
    return kept | {"nu": f"{viscosity:.6g} m2/s"}


def _check_dynamic(settings: Settings, system: System) -> None:
    if "nu" in settings:
        raise TablegenError(say("give mu or nu, not both"))
    if "rho" not in settings:
        raise TablegenError(say("mu is a dynamic viscosity, so give the density too, as rho=..."))
    if system == "us" and not split_text(str(settings["mu"]))[1]:
        raise TablegenError(
            say("US tables give mu in several units; write its own, as in mu=1.2cP")
        )


def apply_settings(
    definitions: Sequence[Definition], settings: Settings, meant: Set[str] = frozenset()
) -> list[Definition]:
    """Apply each setting to the tables that have that constant; at least one must.

    A name of several meanings takes the one that it has in the tables that are `meant`.
    """
    settings = with_kinematic_viscosity(settings, definitions)
    meanings = {name: _meaning(name, definitions, meant) for name in settings}

    def own(table: Definition) -> Settings:
        labels = {name: constant.label.en for name, constant in table.constants.items()}
        return {n: v for n, v in settings.items() if labels.get(n) in ("", meanings[n])}

    return [with_settings(definition, own(definition)) for definition in definitions]


def _meaning(name: str, definitions: Sequence[Definition], meant: Set[str]) -> str:
    owners = [table for table in definitions if name in table.constants]
    if not owners:
        known = [name for definition in definitions for name in definition.constants]
        owner = definitions[0].name if len(definitions) == 1 else say("any of these tables")
        raise TablegenError(
            say(
                '"{name}" is not a constant of {owner}. {hint}',
                name=name,
                owner=owner,
                hint=suggest(name, known),
            )
        )
    owners = [table for table in owners if table.name in meant] or owners
    labels = {label: d.name for d in owners if (label := d.constants[name].label.en)}
    if len(labels) > 1:
        meanings = [f"{label} in {table}" for label, table in labels.items()]
        raise TablegenError(f'"{name}" means {" and ".join(meanings[:2])}; name one with --table')
    return next(iter(labels), "")
