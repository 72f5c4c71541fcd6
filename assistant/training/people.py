"""Recordings of people: folders with a manifest, Common Voice and FLEURS as they are downloaded, and Debian's games."""

import csv
import gzip
import re
import tarfile
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from assistant.audio.recording import read_mono
from assistant.audio.samples import RATE
from assistant.errors import VetelError
from assistant.inputs.table import read_table
from assistant.training.corpus import HUNGARIAN, Clip
from assistant.training.labelling import label

LONGEST_SECONDS = 24
_PHONES_A_SECOND = 0.7, 22  # outside this, the text is not what was said
_MANIFEST = {
    "file": ("file", "path", "fajl"),
    "text": ("text", "transcript", "sentence", "szoveg"),
    "speaker": ("speaker", "beszelo"),
    "language": ("language", "locale", "nyelv"),
}
_FILLETS = Path("/usr/share/games/fillets-ng")
_ASTERISK = Path("/usr/share/asterisk/sounds")
_LUA_LINE = re.compile(r'dialogId\("([^"]+)"[^\n]*\n\s*dialogStr\("([^"\n]+)"\)')


@dataclass(frozen=True)
class CorpusFile:
    path: Path
    text: str
    speaker: str
    language: str


def _language(code: str) -> str:
    return re.split("[-_]", code.lower())[0] or HUNGARIAN


def _rows(path: Path) -> Iterator[list[str]]:
    """The corpora's own tables are tab-separated, and their quotation marks are part of the text."""
    with path.open(encoding="utf-8-sig", newline="") as file:
        yield from csv.reader(file, delimiter="\t", quoting=csv.QUOTE_NONE)


def _manifest(path: Path) -> Iterator[CorpusFile]:
    for _, row in read_table(path, _MANIFEST, ("file", "text"), quoted=path.suffix.lower() != ".tsv"):
        speaker = row.get("speaker") or path.parent.name
        yield CorpusFile(path.parent / row["file"], row["text"], speaker, _language(row.get("language", "")))


def _common_voice(path: Path) -> Iterator[CorpusFile]:
    """`validated.tsv` beside `clips/`, without the clips that `test.tsv` keeps for testing."""

    def records(table: Path) -> Iterator[dict[str, str]]:
        rows = _rows(table)
        header = next(rows, [])
        if not {"path", "sentence"} <= set(header):
            raise VetelError(f"{table}: a Common Voice table needs the columns path and sentence")
        return (dict(zip(header, row, strict=False)) for row in rows if len(row) > header.index("sentence"))

    test = path.with_name("test.tsv")
    for_testing = {row["path"] for row in records(test)} if test.exists() else set()
    for row in records(path):
        if row["path"] not in for_testing:
            language = _language(row.get("locale") or path.parent.name)
            yield CorpusFile(path.parent / "clips" / row["path"], row["sentence"], row.get("client_id", ""), language)


def _fleurs(path: Path) -> Iterator[CorpusFile]:
    """`hu_hu/train.tsv` has no header and no speakers. Its audio is in `audio/train/`, or still in `train.tar.gz`."""
    texts, language = {row[1]: row[2] for row in _rows(path) if len(row) > 2}, _language(path.parent.name)
    folder = path.parent / "audio" / "train"
    if folder.is_dir():
        yield from (CorpusFile(folder / name, text, name, language) for name, text in texts.items())
        return
    with tarfile.open(folder.with_suffix(".tar.gz")) as archive, tempfile.TemporaryDirectory() as scratch:
        for member in archive:
            name = Path(member.name).name
            if name in texts and (content := archive.extractfile(member)):
                Path(scratch, "clip.wav").write_bytes(content.read())
                yield CorpusFile(Path(scratch, "clip.wav"), texts[name], name, language)


def corpora_in(folder: Path) -> dict[Path, Iterator[CorpusFile]]:
    """Each corpus in or under the folder, by its table."""
    found = {}
    for path in sorted(folder.rglob("*.[tcTC][sS][vV]")):
        audio = path.parent / "audio"
        if path.stem.lower() == "manifest":
            found[path] = _manifest(path)
        elif path.name == "validated.tsv" and (path.parent / "clips").is_dir():
            found[path] = _common_voice(path)
        elif path.name == "train.tsv" and ((audio / "train").is_dir() or (audio / "train.tar.gz").is_file()):
            found[path] = _fleurs(path)
    if not found:
        raise VetelError(f"{folder}: found no manifest.tsv, and no unpacked Common Voice or FLEURS download")
    return found


def from_debian() -> Iterator[CorpusFile]:
    if not (_FILLETS.is_dir() and _ASTERISK.is_dir()):
        raise VetelError("training needs Debian's fillets-ng-data and asterisk-core-sounds packages; see script/train")
    for language in "cs", "nl":
        for script in sorted(_FILLETS.glob(f"script/*/dialogs_{language}.lua")):
            for name, text in _LUA_LINE.findall(script.read_text(encoding="utf-8")):
                if (path := _FILLETS / "sound" / script.parent.name / language / f"{name}.ogg").is_file():
                    yield CorpusFile(path, text, "fillets", language)
    for language in "en", "es", "fr", "it", "ru":
        listing = Path(f"/usr/share/doc/asterisk-core-sounds-{language}/core-sounds-{language}.txt.gz")
        for row in gzip.decompress(listing.read_bytes()).decode(errors="replace").splitlines():
            name, _, text = row.partition(": ")
            if (path := _ASTERISK / language / f"{name}.g722").is_file():
                yield CorpusFile(path, text, "asterisk", language)


def _clip(reading: CorpusFile) -> Clip:
    words = label(reading.text, reading.language)
    if words is None:
        raise VetelError(f"{reading.path}: its spelling does not tell how it was read")
    samples = read_mono(reading.path)
    if len(samples) > LONGEST_SECONDS * RATE or not samples.any():
        raise VetelError(f"{reading.path}: it is silent, or longer than {LONGEST_SECONDS} s")
    clip = Clip.of(samples, words, reading.language, reading.speaker)
    if not _PHONES_A_SECOND[0] < len(clip.phones) / clip.seconds < _PHONES_A_SECOND[1]:
        raise VetelError(f"{reading.path}: its text does not fit its length")
    return clip


def clips_of(readings: Iterable[CorpusFile]) -> Iterator[Clip]:
    for reading in readings:
        try:
            yield _clip(reading)
        except VetelError as error:
            print(f"left out: {error}", flush=True)
