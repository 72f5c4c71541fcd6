"""Checks a line's places, and joins each branch to them."""

from assistant.files.yaml_file import Location, YamlFile
from assistant.phrasebook.book.schema import MAX_PLACES, Book, Place
from assistant.phrasebook.words.lexicon import key_of


def _enter(known: dict[str, Place], place: Place, file: YamlFile, at: Location) -> None:
    for name in (place.name, *place.also):
        if known.setdefault(key_of(name), place) is not place:
            raise file.error(at, f"{name} stands twice")


def _joined(known: dict[str, Place], branch: list[Place], file: YamlFile, number: int) -> list[Place]:
    """An end that is on the line may be written by any of its names."""
    junctions = {n: known[key] for n in (0, len(branch) - 1) if (key := key_of(branch[n].name)) in known}
    if not junctions:
        raise file.error(("branches", number), f"neither {branch[0].name} nor {branch[-1].name} is on the line")
    if len(junctions) == 2 and (len(branch) == 2 or junctions[0] is junctions[len(branch) - 1]):
        raise file.error(("branches", number), "a loop needs two different ends, and a place of its own between them")
    for n, place in enumerate(branch):
        if n not in junctions:
            _enter(known, place, file, ("branches", number, n))
        elif any(getattr(place, key) != getattr(junctions[n], key) for key in place.model_fields_set - {"name"}):
            raise file.error(("branches", number, n), f"{place.name} is on the line already, so give only its name")
    return [junctions.get(n, place) for n, place in enumerate(branch)]


def joined_branches(book: Book, file: YamlFile, branched: YamlFile) -> list[list[Place]]:
    """The branches, each with the line's own places at its junctions. The two files gave `places` and `branches`."""
    known: dict[str, Place] = {}
    for n, place in enumerate(book.places or ()):
        _enter(known, place, file, ("places", n))
    branches = [_joined(known, branch, branched, n) for n, branch in enumerate(book.branches)]
    places = {place.name: place for place in known.values()}
    if sum(place.kind == "station" for place in places.values()) < 2:
        raise file.error(("places",), "a line needs at least two stations")
    if len(places) > MAX_PLACES:
        raise branched.error(("branches",), f"a line has at most {MAX_PLACES} places")
    for place in places.values():
        for key, other in ("controlled_by", place.controlled_by), ("consent_of", place.consent_of):
            if other and other not in places and other not in book.neighbours:
                source, table = (file, "places") if place in (book.places or ()) else (branched, "branches")
                raise source.error((table,), f"{key} of {place.name}: {other} is not among the places or neighbours")
    return branches
