"""What a budget's words say: the material, the elements, the strength and the unit."""

import re
from typing import NamedTuple

from optimizer.study.files.text import folded

_MATERIALS = {
    "formwork": r"formwork|encofrados?|encof|cimbras?|formaletas?",
    "tendons": r"tendons?|tendones|strands?|toron(es)?"
    r"|(acero|cables?) (de |para )?(pres?e?s?fuerzo|pos?t?-?ten[sz]ado|pretensado)",
    "rebar": r"rebars?|steel|reinforcement|aceros?|varillas?|fierro|hierro|armaduras?",
    "concrete": r"concrete|concretos?|hormigon(es)?|h[.°o]? ?s[.°o]?(?= )",
}
_ELEMENTS = {
    "foundations": r"foundations?|footings?|cimentacion(es)?|zapatas?|plintos?|plateas?|cadenas?"
    r"|pilotes?|cabezales|vigas? de (conexion|amarre)",
    "columns": r"columns?|columnas?",
    "beams": r"beams?|vigas?|trabes?",
    "walls": r"walls?|muros?|placas?|diafragmas?",
    "slabs": r"slabs?|losas?|aligerados?|entrepisos?",
}
# Work that is not the frame's, or that is only done to its materials.
_OTHER_WORK = (
    r"escaleras?|gradas?|stairs?|rampas?|cisternas?|tanques?|piscinas?|veredas?|aceras?|bordillos?"
    r"|sardinel(es)?|pavimentos?|solados?|replantillos?|contrapisos?|falso (piso|cimiento)|falsas? zapatas?"
    r"|sub ?-?zapatas?|losas? de piso|(sobre ?)cimientos?|cimientos? corridos?|calzaduras?|ciclopeo"
    r"|columnetas?|confinamiento|columnas? de amarre|dintel(es)?|parapetos?|mesones|bancas?|cunetas?"
    r"|canaletas?|cajas? de (revision|registro)|buzon(es)?|cercos?|cerramientos?|taludes|contencion"
    r"|demolicion(es)?|derrocamiento|picado|curado|acarreo|eliminacion|excavacion|rellenos?|ensayos?"
    r"|arquitectura|albanileria|mamposteria|instalaciones|tarrajeos?|enlucidos?"
)
_A_SERVICE = (
    r"(bomb(a|eo)|servicio|alquiler|aditivo|transporte|prueba|rotura|diseno|desmoldante)s?\b"
)
_NOT_REBAR = (
    r"a ?-?(36|572|588|500)|perfil(es)?|planchas?|laminad[oa]s?|metalic[oa]s?|inoxidable|galvanizado"
    r"|alambre|clavos?|pernos?|mallas?|tubos?|liso|structural|fy ?=? ?2\d{3}"
)
_REBAR = r"refuerzo|corrugad[oa]s?|varillas?|fy|4,?200|grado ?60|g-?60"
_NO_PLACE = "refuerzo|madera|varilla|barra|obra|sitio|general|estructura|elemento|concreto|hormigon"
_INCLUDES = re.compile(r"\b(no inc\w*|sin|excl\w*|inc(?:l\w*)?|con(?= encofrado| alambre))\b")
_STRENGTH = re.compile(
    r"(?:\bf ?\W{0,2} ?c\W{0,3}(?=\d)|(?<![\w.,])(?=[\d.,]+ ?(?:kgf?/ ?cm|mpa|psi)))"
    r"(\d{1,2}[.,]\d{3}\b|\d+(?:[.,]\d+)?) ?(kg|mpa|psi)?"
)
_POUND = 0.45359237  # kg
_BY_WEIGHT = {
    "kgs?|kgf|kilos?|kilogramos?": 1.0,
    "t|tn|tm|tons?|tonnes?|toneladas?": 1000.0,
    "qq|quintal(es)?": 100 * _POUND,
    "lbs?|libras?": _POUND,
}
_UNITS = {
    "concrete": {"m3|mt3|metros?cubicos?": 1.0},
    "formwork": {"m2|mt2|metros?cuadrados?": 1.0},
    "rebar": _BY_WEIGHT,
    "tendons": _BY_WEIGHT,
}
_KGF_CM2 = 0.0980665  # MPa


class Wording(NamedTuple):
    own: str  # folded, up to what it includes or leaves out
    included: frozenset[str]  # other materials that its price pays for


def _has(pattern: str, words: str) -> re.Match[str] | None:
    return re.search(rf"\b(?:{pattern})(?!\w)", words)


def parsed(wording: str) -> Wording:
    own, *rest = _INCLUDES.split(folded(wording[:1000]).replace("_", " "))
    included = {
        material
        for word, clause in zip(rest[::2], rest[1::2], strict=True)
        for material in ("formwork", "rebar")
        if word.startswith(("inc", "con")) and _has(_MATERIALS[material], clause)
    }
    return Wording(own.strip(), frozenset(included))


def material_of(words: str) -> str | None:
    """The first that is named: formwork of a concrete slab is formwork."""
    found = {name: at.start() for name, word in _MATERIALS.items() if (at := _has(word, words))}
    return min(found, key=found.__getitem__, default=None)


def is_just(material: str, words: str) -> bool:
    """Whether the material's name is all that is said."""
    return bool(
        re.fullmatch(
            rf"(reinforcing )?({_MATERIALS[material]})( de refuerzo| corrugado| y desencofrado)?",
            words,
        )
    )


def is_other_steel(words: str, elements: list[str]) -> bool:
    """In Ecuador "acero estructural" is rolled steel; in Peru, under a member's title, it is rebar."""
    unclear = _has("estructural", words) and not elements
    return bool(_has(_NOT_REBAR, words) or (unclear and not _has(_REBAR, words)))


def _parts(words: str) -> list[str]:
    return [
        part for part in re.split(r" y | and |,|;|(?<=[a-z]{3}) ?/ ?(?=[a-z]{3})", words) if part
    ]


def is_other_work(words: str) -> bool:
    """A row for slabs and stairs is the frame's, and one for the walls of a cistern is not."""
    other = _has(_OTHER_WORK, words)
    if other and (_has(_MATERIALS["concrete"], words[other.end() :]) or not elements_of(words)):
        return True
    return bool(re.match(_A_SERVICE, words))


def titles_other_work(words: str) -> bool:
    return all(_has(f"{_OTHER_WORK}|concreto simple", part) for part in _parts(words) or [""])


def elements_of(words: str) -> list[str]:
    found = []
    for part in _parts(words):
        named = {name: at.start() for name, word in _ELEMENTS.items() if (at := _has(word, part))}
        if named and not _has(_OTHER_WORK, part):
            # A foundation's beams are foundations, and a slab's are slab.
            found.append(
                "foundations" if "foundations" in named else min(named, key=named.__getitem__)
            )
    return list(dict.fromkeys(found))


def title_elements(words: str) -> list[str]:
    whole = len(_parts(words)) > 1 and _has("(super)?estructuras?", words)
    return [] if whole else elements_of(words)


def slab_type(words: str) -> str | None:
    if _has(r"aligerad[oa]s?|alivianad[oa]s?|nervad[oa]s?|ribbed|waffle", words):
        return "hollow"
    return "solid" if _has(r"macizas?|solid", words) else None


def is_a_tie(words: str) -> bool:
    return bool(_has(r"vigas?|cadenas?|beams?", words) and not _has("zapatas?|plintos?", words))


def is_supply_only(words: str) -> bool:
    return bool(_has(r"solo (el )?(suministro|material)|sin coloca\w+|supply only", words))


def names_a_bar_size(words: str) -> bool:
    return bool(re.search(r'\d ?(mm\b|")|\d/\d|[#ø] ?\d', words))


def says_where(words: str) -> bool:
    """Whether it names some place for its material, known or not."""
    return bool(_has(rf"(en|de|para) (?!{_NO_PLACE})[a-z]{{4,}}", words))


def strength_of(words: str) -> float | None:
    """f'c in MPa as the trade rounds it, 280 kgf/cm² being 28."""
    if not (found := _STRENGTH.search(words)):
        return None
    number = float(re.sub(r"[.,](?=\d{3}$)", "", found[1]).replace(",", "."))
    if found[2] == "psi" or number >= 1500:
        return number * 0.00689476 / (10 * _KGF_CM2)
    return number / 10 if found[2] == "kg" or number >= 100 else number


def mismatch(stated: float, fc: float) -> float:
    """As a share of `fc`. Either may have been converted at 10 kgf/cm² to the MPa, or exactly."""
    rounding = 10 * _KGF_CM2
    return min(
        abs(stated * factor / fc - 1) + 1e-3 * (factor != 1) + 2e-3 * (factor > 1)
        for factor in (1, rounding, 1 / rounding)
    )


def unit_size(material: str, unit: str) -> float | None:
    """How many m³, m² or kg the unit is."""
    plain = re.sub(r"[\^. ]", "", folded(unit))
    sizes = _UNITS[material]
    return next((size for words, size in sizes.items() if re.fullmatch(words, plain)), None)


def unit_in(material: str, words: str) -> str:
    """As in "rebar (t)" or "acero por quintal"."""
    found = re.search(r"(?:\(|\[|\bpor |\bper |\bx |, ?)(\w+)\.?[)\]]?$", words)
    return found[1] if found and unit_size(material, found[1]) else ""
