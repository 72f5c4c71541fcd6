"""Where the shipped models, phrasebooks and examples are: inside an installed wheel, or beside a checkout's package."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
_ROOT = _PACKAGE if (_PACKAGE / "phrasebooks").is_dir() else _PACKAGE.parent

MODELS = _ROOT / "models"
PHRASEBOOKS = _ROOT / "phrasebooks"
EXAMPLES = _PACKAGE / "files" / "examples"
