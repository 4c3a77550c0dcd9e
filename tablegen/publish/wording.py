"""The booklet's own sentences, in both languages."""

from tablegen.tables.definition import Wording

TITLE = Wording("Hydraulic tables", "Tables d’hydraulique")
CONTENTS = Wording("Contents", "Sommaire")
TABLES = Wording("Tables", "Tables")
AFTER = Wording("After the Formulaire Pont-à-Mousson", "D’après le Formulaire Pont-à-Mousson")
NOTICE = Wording(
    "This booklet is an independent recomputation. Its values are computed from the formulas and "
    "constants that stand beside them, except in the tables of measurements, which repeat their "
    "source and say so. It is not issued or endorsed by the publishers of the books it follows.",
    "Ce fascicule est un recalcul indépendant. Ses valeurs sont calculées à partir des formules et "
    "des constantes qui les accompagnent, sauf dans les tables de mesures, qui reprennent leur "
    "source et le disent. Il n'émane pas des éditeurs des ouvrages qu'il suit, et n'a pas reçu "
    "leur aval.",
)
SOURCES = Wording("Sources: {}.", "Sources\u00a0: {}.")
SOURCE = Wording("Source: {}.", "Source\u00a0: {}.")
FULL_TITLES = {
    "Formulaire Pont-à-Mousson": Wording(
        "Formulaire Pont-à-Mousson (extract of 1989, Saint-Gobain PAM)",
        "Formulaire Pont-à-Mousson (extrait de 1989, Saint-Gobain PAM)",
    )
}
COOLPROP = Wording(
    "Fluid properties are from CoolProp.", "Les propriétés des fluides viennent de CoolProp."
)
FOOTER = Wording(
    "Independent recomputation, made with tablegen", "Recalcul indépendant, réalisé avec tablegen"
)
MEASURED = Wording(
    "The values repeat their source and are not computed.",
    "Les valeurs reprennent leur source, sans calcul.",
)
UNCHANGED = Wording(
    "The fluid and the constants chosen for this booklet do not enter this table.",
    "Ni le fluide ni les constantes choisis pour ce fascicule n'entrent dans cette table.",
)
HOLDS_FOR = {
    "turbulent flow": Wording(
        "This table holds in turbulent flow only (Re above 4000): check the Reynolds number of "
        "the fluid chosen for this booklet.",
        "Cette table ne vaut qu'en régime turbulent (Re supérieur à 4000)\u00a0: vérifier le "
        "nombre de Reynolds du fluide choisi pour ce fascicule.",
    ),
    "water": Wording(
        "This table holds for water only, whatever the fluid chosen for this booklet.",
        "Cette table ne vaut que pour l'eau, quel que soit le fluide choisi pour ce fascicule.",
    ),
}
ERRATA = Wording("Errata", "Errata")
ERRATA_VALUES = Wording("Values", "Valeurs")
ERRATA_VALUES_TEXT = Wording(
    "These cells of our reference transcription disagree with their formula by more than the "
    "table's own accuracy. One transcription cannot tell a printer's error from a transcriber's. "
    "The tables of this booklet hold the computed values.",
    "Ces cases de notre transcription de référence s'écartent de leur formule au-delà de la "
    "précision propre à la table. Une seule transcription ne permet pas de distinguer l'erreur de "
    "l'imprimeur de celle du copiste. Les tables de ce fascicule portent les valeurs calculées.",
)
ERRATA_FORMULAS = Wording("Formulas and statements", "Formules et énoncés")
ERRATA_VALUES_HEADER = (
    Wording("Table", "Table"),
    Wording("Cell", "Case"),
    Wording("Reads", "Porte"),
    Wording("Should be", "Il faut lire"),
    Wording("Remark", "Remarque"),
)
ERRATA_FORMULAS_HEADER = (Wording("Section", "Section"), Wording("Correction", "Correction"))
LACKS = Wording("no value", "aucune valeur")
BACK_IN_PLACE = Wording("once back in its place", "une fois remise à sa place")
SLIPPED = Wording(
    "{count} values, from here on, stand {way}", "{count} valeurs, à partir d'ici, sont {way}"
)
STRAYED = Wording("stands {way}", "placée {way}")
BIASED = Wording(
    "{count} values depart together from the formula",
    "{count} valeurs s'écartent ensemble de la formule",
)
WAYS = {
    (1, 0): Wording("{} row too low", "{} ligne trop bas"),
    (-1, 0): Wording("{} row too high", "{} ligne trop haut"),
    (0, 1): Wording("{} column too far right", "{} colonne trop à droite"),
    (0, -1): Wording("{} column too far left", "{} colonne trop à gauche"),
}
ONE = Wording("one", "une")
COLON = Wording(": ", "\u00a0: ")
SEMICOLON = Wording("; ", "\u00a0; ")
WARNING = Wording("Warning: {}.", "Attention\u00a0: {}.")
LIQUID = Wording("Liquid: {}", "Liquide\u00a0: {}")
EXAMPLE = Wording("Example", "Exemple")
DEGREES = Wording("degrees", "degrés")
COMMA = Wording(", ", "\u00a0; ")  # between numbers, which in French hold commas
INDEX = Wording("The pages of the table:", "Les pages de la table\u00a0:")
TO = Wording("to", "à")
