"""Reading what users type: TOML files and KEY=VALUE settings."""

import json
import re
import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from bridge import limits
from bridge.errors import InputError, warn

_QUOTED = re.compile(r'"[^"\n]*"')
_FILE_NAME = re.compile(r'\.(xml|gz|sumocfg|toml|py|csv|json)(:\w+)?"$', re.IGNORECASE)
_SEPARATOR = re.compile(r"\\\\|\\(?!u[0-9a-fA-F]{4})")
# tomllib's time grows with the square of a key's parts.
_ENDLESS_KEY = re.compile(r"(?:^|[{,])(?:[^.=\n#,{]*+\.){1000}", re.MULTILINE)
_TYPING_MISTAKES = {
    r"^```": "Remove the code fence.",
    r"(^|=)\s*\xa0|\xa0\s*=": "Replace the no-break space with a plain one.",
    r"[“”‘’„]": 'Use straight quotes, such as "this".',
    r"[−–]\d": "Use a plain hyphen as the minus sign.",
    r"=\s*-?\d+,\d+\s*($|[#,}])": "Write decimals with a point, and thousands without a comma.",
    r"=\s*[\d.]+\s*%": "Write a share from 0 to 1, so 30% is 0.3.",
    r"=\s*(True|False|TRUE|FALSE)\b": "Write true and false in lower case.",
    r"=\s*[\d.]+\s*[a-zA-Z/]+\s*($|#)": "Write a number without its unit, and text in quotes.",
    r"=\s*(?!true\b|false\b)[a-zA-Z]": "Put text in quotes.",
    r"\\": "Write a path with forward slashes.",
}


def read_bytes(path: Path) -> bytes:
    """A configuration file, within the limit of size."""
    try:
        with path.open("rb") as file:
            content = file.read(limits.FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path.") from None
    if len(content) > limits.FILE_BYTES:
        raise InputError(
            f"{path}: is larger than the limit of {limits.FILE_BYTES // 2**20} MiB for a "
            "configuration. Check that it is the right file."
        )
    return content


def read_text(path: Path) -> tuple[str, bool]:
    """As editors save it: in any Unicode encoding or Windows-1252, with any line ending.

    Also returns whether Windows-1252 was guessed.
    """
    content = read_bytes(path)
    try:
        text, guessed = content.decode(json.detect_encoding(content)), False
    except UnicodeDecodeError:
        text, guessed = content.decode("cp1252", errors="replace"), True
    return re.sub(r"\r\n?", "\n", text), guessed


def read_toml(path: Path) -> dict[str, Any]:
    text, guessed = read_text(path)
    try:
        table = _parse(text, str(path))
    except tomllib.TOMLDecodeError as error:
        encoding = "\nThe file is not UTF-8. Save it as that." if guessed else ""
        raise InputError(
            f"{path}: is not valid TOML: {error}.{_culprit(text, error)}{encoding}"
        ) from None
    if guessed and not repr(table).isascii():
        warn(
            f"{path.absolute()} is not UTF-8, and was read as Windows-1252. "
            "If that is wrong, save it as UTF-8."
        )
    return table


def parse_value(text: str) -> Any:
    """A value as TOML reads it, or else the text itself, so that words need no quotes."""
    try:
        parsed = _parse(f"value = {text}", "the setting")
    except tomllib.TOMLDecodeError:
        return text.strip()
    return parsed["value"] if len(parsed) == 1 else text.strip()


def parse_settings(settings: Iterable[str]) -> dict[str, Any]:
    parsed = {}
    for setting in settings:
        key, equals, value = setting.partition("=")
        if not equals or not key.strip():
            raise InputError(f"'{setting}' is not a setting. Write KEY=VALUE: channel.loss=0.3.")
        parsed[key.strip()] = parse_value(value)
    return parsed


def check_nesting(value: object, where: str, depth: int = 0) -> None:
    if depth > limits.NESTING:
        raise _too_deep(where)
    if isinstance(value, dict | list):
        for item in value.values() if isinstance(value, dict) else value:
            check_nesting(item, where, depth + 1)


def _parse(text: str, where: str) -> dict[str, Any]:
    if _ENDLESS_KEY.search(text):
        raise _too_deep(where)
    try:
        table = tomllib.loads(_QUOTED.sub(_forward_slashes, text))
    except RecursionError:
        raise _too_deep(where) from None
    except tomllib.TOMLDecodeError:
        raise
    except ValueError:
        raise InputError(f"{where}: holds a number with too many digits. Correct it.") from None
    check_nesting(table, where)
    return table


def _forward_slashes(quoted: re.Match[str]) -> str:
    r"""To TOML, the \r of "nets\road.xml" would be a carriage return."""
    return _SEPARATOR.sub("/", quoted[0]) if _FILE_NAME.search(quoted[0]) else quoted[0]


def _too_deep(where: str) -> InputError:
    return InputError(
        f"{where}: is nested more deeply than the limit of {limits.NESTING} levels. Flatten it."
    )


def _culprit(text: str, error: tomllib.TOMLDecodeError) -> str:
    """The line at fault, and the remedy if the mistake is a common one."""
    found = re.search(r"at line (\d+)", str(error))
    line = text.split("\n")[int(found[1]) - 1 if found else -1].strip(" \t")[:200]
    remedy = next((r for mistake, r in _TYPING_MISTAKES.items() if re.search(mistake, line)), "")
    shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in line)
    return f"\n    {shown}\n{remedy}".rstrip()
