from assistant.language.classifier import Classifier
from assistant.language.words import Transcript
from assistant.training.clauses import __main__ as training
from assistant.training.clauses import examples

THINGS = ["alma", "körte", "szilva", "kifli", "leves", "torta", "dinnye", "málna", "retek", "túró", "kolbász", "rétes"]
OPENERS = ["", "na ", "hát ", "te ", "figyelj ", "amúgy "]
REMARKS = {
    "harmless": "finom a {}",
    "restates": "úgy van, ahogy a {}",
    "binds": "csak ha jön a {}",
    "doubts": "biztos a {}?",
    "retracts": "mégse kell a {}",
}
REPORTS = {"back": "visszazártunk, {}", "not_plain": "mindjárt visszazárunk, {}", "other": "kivettük a kulcsot, {}"}


def write(path, wordings):
    path.parent.mkdir()
    rows = (
        [f"## {label}", *(o + wording.format(t) for o in OPENERS for t in THINGS)]
        for label, wording in wordings.items()
    )
    path.write_text("\n".join(row for section in rows for row in section), encoding="utf-8")


def test_the_script_trains_models_that_the_package_can_run(tmp_path, monkeypatch):
    write(tmp_path / "clauses" / "a.txt", REMARKS)
    write(tmp_path / "keys" / "a.txt", REPORTS)
    monkeypatch.setattr(training, "_FEWEST_EXAMPLES", 4000)
    options = ["--clauses", tmp_path, "--output", tmp_path, "--heard", 3]
    monkeypatch.setattr("sys.argv", ["train", *map(str, [tmp_path / "work", *options])])
    assert training.main() == 0
    assert len((tmp_path / "work" / "heard.jsonl").read_text(encoding="utf-8").splitlines()) == 3
    for name, wordings in ("remarks.npz", REMARKS), ("keys.npz", REPORTS):
        model = Classifier(tmp_path / name)
        for label, wording in wordings.items():
            odds = model.probabilities(examples.tokens_in(Transcript.of_text(wording.format("paprika")).words))
            assert max(odds, key=odds.get) == label


def test_a_clause_under_no_class_is_refused_with_its_line(tmp_path, monkeypatch, capsys):
    write(tmp_path / "clauses" / "a.txt", {"harmles": "finom a {}"})
    monkeypatch.setattr("sys.argv", ["train", str(tmp_path), "--clauses", str(tmp_path)])
    assert training.main() == 2 and "a.txt, line 2: it must stand under one of" in capsys.readouterr().err
