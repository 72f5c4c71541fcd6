"""Check an installation, and say how to mend what is wrong. It takes the flags of `serve`. Exit 1 if anything is."""

from argparse import ArgumentParser, Namespace

from assistant.cli.serving import serve
from assistant.cli.serving.checkup import examine
from assistant.cli.terminal import paint, plain
from assistant.phrasebook.loader import shipped_lines


def configure(parser: ArgumentParser) -> None:
    serve.configure(parser)


def run(arguments: Namespace) -> int:
    if not arguments.config:
        arguments.line, arguments.data = arguments.line or shipped_lines()[:1], arguments.data or "."
    findings = examine(serve.settings_of(arguments))
    for finding in findings:
        mark = paint("FAIL", "critical") if finding.remedy else paint("ok  ", "good")
        print(mark, plain(f"{finding.subject}: {finding.text}"))
        if finding.remedy:
            print(f"     To mend it: {finding.remedy}")
    return int(any(finding.remedy for finding in findings))
