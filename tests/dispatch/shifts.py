from assistant.dispatch.model.events import Heard
from assistant.language.words import Transcript

NOON = 1_780_000_000.0
ORDER = "Vonatot nem indítok, a 9537 számú vonat Gutorfölde állomásig jöhet. Kovács."
RIGHT = "A 9537 Gutorföldéig jöhet. Szabó."
WRONG = "A 9537 Lentiig jöhet. Szabó."


def heard(n, speaker, words, **more):
    """The nth transmission of a shift: eight seconds after the one before."""
    transcript = Transcript.of_text(words) if isinstance(words, str) else words
    return Heard(id=n, at=NOON + 8 * n, end=NOON + 8 * n + 5, speaker=speaker, transcript=transcript).but(**more)
