"""How the server says no: with a code, and a sentence in the client's language. A browser's own tab gets a page."""

from html import escape

from aiohttp import web
from pydantic import BaseModel, Field, ValidationError

from assistant.errors import CodedError
from assistant.language.error_sentences import LANGUAGES, sentence_for

_PAGE = """<!doctype html>
<html lang="{language}"><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<title>Vétel</title><main><h1>Vétel</h1><p role="alert">{message}</p><p><a href="{home}/">{back}</a></p></main></html>
"""
_BACK = {"hu": "Vissza a Vételhez", "en": "Back to Vétel"}


class Problem(BaseModel):
    error: str
    field: str | None = None
    code: str = Field(description="Names the cause, in every language and every release")
    values: dict[str, str | int] = Field(description="Those that the sentence holds, and the `file` and `row` if any")
    message: str = Field(description="A whole sentence to show to a person")


class Refused(Exception):
    """With a status of its own. Any other error of a request is a 422."""

    def __init__(self, status: int, code: str, field: str = "", /, **values: object) -> None:
        self.status, self.cause = status, CodedError(code, field, **values)


def language_of(request: web.Request) -> str:
    return "hu" if request.headers.get("Accept-Language", "").lower().startswith("hu") else "en"


def misshapen(error: ValidationError) -> CodedError:
    """The first thing that is wrong with a request's shape."""
    first = error.errors()[0]
    field, limits = ".".join(map(str, first["loc"])), first.get("ctx", {})
    match first["type"]:
        case "missing" | "string_too_short":
            return CodedError("field_required", field)
        case "extra_forbidden":
            return CodedError("no_such_field", field)
        case "string_too_long":
            return CodedError("text_too_long", field, most=limits["max_length"])
        case "string_pattern_mismatch":
            is_blank = not first["input"].strip()
            return CodedError(
                "field_required" if is_blank else "train_unfit" if field == "train" else "wrong_form", field
            )
        case "too_short":
            return CodedError("none_chosen", field)
        case "too_long":
            return CodedError("too_many_items", field, most=limits["max_length"])
        case "literal_error":
            return CodedError("not_a_choice", field, choices=limits["expected"])
        case "greater_than_equal" if isinstance(limits["ge"], int | float):
            return CodedError("number_too_small", field, least=int(limits["ge"]))
        case "less_than_equal" if isinstance(limits["le"], int | float):
            return CodedError("number_too_large", field, most=int(limits["le"]))
        case "string_type":
            return CodedError("must_be_text", field)
        case "model_type" | "dict_type":
            return CodedError("must_be_an_object", field)
        case "json_invalid":
            return CodedError("not_json")
    return CodedError("wrong_type", field)


def _page(request: web.Request, status: int, cause: CodedError, home: str) -> web.Response:
    language = asked if (asked := request.query.get("language", "")) in LANGUAGES else language_of(request)
    message = escape(sentence_for(cause, language))
    text = _PAGE.format(language=language, message=message, home=escape(home), back=_BACK[language])
    return web.Response(status=status, text=text, content_type="text/html")


def refusal(request: web.Request, status: int, cause: CodedError, home: str) -> web.Response:
    """`home` is the path under which the screens are served."""
    if request.method == "GET" and request.headers.get("Accept", "").startswith("text/html"):
        return _page(request, status, cause, home)
    language = language_of(request)
    message, where = sentence_for(cause, language), {"file": cause.file, "row": cause.row}
    problem = Problem(
        error=message if language == "hu" else str(cause),
        field=cause.field or ("file" if cause.file else None),
        code=cause.code,
        values=cause.values | {name: value for name, value in where.items() if value},
        message=message,
    )
    return web.json_response(text=problem.model_dump_json(), status=status)
