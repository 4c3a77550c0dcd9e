"""Every drawing, by the name of the table or section that it explains."""

from collections.abc import Callable
from functools import cache

from tablegen.publish.document import Drawing
from tablegen.publish.drawings import diagrams, fittings, mains, sections, valves, weirs
from tablegen.publish.drawings.sketch import Sketch
from tablegen.tables.definition import Language, Wording

_FULL_WIDTH_WEIR = (
    weirs.full_width,
    "A weir of height p, with the head h measured at least 4 h upstream.",
    "Un déversoir de pelle p, dont la charge h se mesure à au moins 4 h en amont.",
)

# With what each shows, in English and French, for a reader who cannot see it.
DRAWINGS: dict[str, tuple[Callable[[Sketch], None], str, str]] = {
    "bernoulli": (
        mains.bernoulli,
        "The head line and the piezometric line of a pipe, between sections 1 and 2.",
        "La ligne de charge et la ligne piézométrique d’une conduite, entre les sections 1 et 2.",
    ),
    "full-pipe": (
        mains.full_pipe,
        "A full pipe of bore D carries Q at the speed V, and loses the head J L over a length L.",
        "Une conduite pleine de diamètre D porte Q à la vitesse V, et perd J L sur une longueur L.",
    ),
    "section-rectangle": (
        sections.rectangle,
        "A rectangular channel of width b and depth h.",
        "Un canal rectangulaire de largeur b et de hauteur d’eau h.",
    ),
    "section-trapezium": (
        sections.trapezium,
        "A channel of bed b and depth h, whose banks run m for a unit rise.",
        "Un canal de fond b et de hauteur d’eau h, dont les berges ont un fruit m.",
    ),
    "section-triangle": (
        sections.triangle,
        "A ditch of depth h, whose banks run m for a unit rise.",
        "Un fossé de hauteur d’eau h, dont les berges ont un fruit m.",
    ),
    "section-circle": (
        sections.circle,
        "A pipe of bore D filled to a depth h; its wetted arc spans the angle θ.",
        "Une conduite de diamètre D remplie sur une hauteur h ; l’arc mouillé couvre l’angle θ.",
    ),
    "entrance-and-exit": (
        fittings.entrances,
        "Four ways for a pipe to leave a reservoir, and one to enter it.",
        "Quatre départs d’un réservoir, et une arrivée.",
    ),
    "bend-rounded": (
        fittings.rounded_bend,
        "A bend of bore d that turns by θ, with a radius r to its axis.",
        "Un coude de diamètre d, de déviation θ et de rayon r à l’axe.",
    ),
    "bend-sharp": (
        fittings.sharp_bend,
        "A mitre bend that turns by θ.",
        "Un coude en onglet de déviation θ.",
    ),
    "tee-dividing": (
        fittings.dividing_tee,
        "The whole flow arrives along the run, and the branch draws a part of it.",
        "Le débit total arrive par la conduite droite, et le branchement en prend une part.",
    ),
    "tee-combining": (
        fittings.combining_tee,
        "The branch brings a part of the flow, and the whole leaves along the run.",
        "Le branchement amène une part du débit, et le total repart par la conduite droite.",
    ),
    "cone-diverging": (
        fittings.cones,
        "A cone that opens by θ from a bore d to a bore D, and one that narrows.",
        "Un cône qui s’ouvre de θ, du diamètre d au diamètre D, et un cône convergent.",
    ),
    "sudden-change": (
        fittings.sudden_changes,
        "A sudden contraction and a sudden expansion, between bores D and d.",
        "Un rétrécissement et un élargissement brusques, entre les diamètres D et d.",
    ),
    "valve-gate": (
        valves.gate,
        "A gate that has come down by p into a bore D.",
        "Un obturateur avancé de p dans un diamètre D.",
    ),
    "valve-butterfly": (
        valves.butterfly,
        "A disc at the angle α from the pipe’s axis.",
        "Un papillon qui fait l’angle α avec l’axe de la conduite.",
    ),
    "valve-plug": (
        valves.plug,
        "A plug whose passage is at the angle α from the pipe’s axis.",
        "Un boisseau dont le passage fait l’angle α avec l’axe de la conduite.",
    ),
    "valve-check": (
        valves.check,
        "A flap at the angle α from the pipe’s axis, on a seat of 0.73 D.",
        "Un battant qui fait l’angle α avec l’axe de la conduite, sur un siège de 0,73 D.",
    ),
    "parallel-pipes": (
        mains.parallel_units,
        "Two pipes in parallel share the flow Q as their flow units u do.",
        "Deux conduites en parallèle se partagent le débit Q au prorata de leurs unités u.",
    ),
    "parallel-flows": (
        mains.parallel_flows,
        "Two pipes in parallel share the flow Q.",
        "Deux conduites en parallèle se partagent le débit Q.",
    ),
    "labye": (
        diagrams.labye,
        "Least cost against the head lost, for each of two sections and for both in series.",
        "Le coût minimal selon la perte de charge, pour deux tronçons seuls puis en série.",
    ),
    "bergeron": (
        diagrams.bergeron,
        "Head against flow, at a closing valve and at the reservoir by turns.",
        "La charge selon le débit, tour à tour à la vanne qui se ferme et au réservoir.",
    ),
    "part-full-radius": (
        sections.part_full_radius,
        "A pipe of bore D filled to a depth r D; its wetted arc spans the angle θ.",
        "Une conduite de diamètre D remplie sur une hauteur r D ; l’arc mouillé couvre l’angle θ.",
    ),
    "part-full-flow": (
        sections.part_full_flow,
        "A pipe that carries Q at the speed V when full carries m Q at p V when part full.",
        "Une conduite qui, pleine, porte Q à la vitesse V porte, non pleine, m Q à la vitesse p V.",
    ),
    "weir-bazin": _FULL_WIDTH_WEIR,
    "weir-sias": _FULL_WIDTH_WEIR,
    "weir-contracted": (
        weirs.contracted,
        "A notch of width l, each side of which stands at least 3 h from the bank.",
        "Une échancrure de largeur l, dont chaque joue est à au moins 3 h de la rive.",
    ),
    "weir-hegly": (
        weirs.any_width,
        "A notch of width l in a channel of width L.",
        "Une échancrure de largeur l dans un canal de largeur L.",
    ),
}


def sketch(name: str, language: Language) -> Sketch:
    made = Sketch(language=language)
    DRAWINGS[name][0](made)
    return made


@cache
def drawing(name: str, language: Language = "en") -> Drawing | None:
    """None if that table or section has no drawing."""
    if name not in DRAWINGS:
        return None
    return sketch(name, language).drawing(f"{name}-drawing", Wording(*DRAWINGS[name][1:])[language])
