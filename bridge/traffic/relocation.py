"""Moves whatever a user's scenario writes into the run folder, so that theirs stays untouched."""

import os
import re
import shutil
from collections.abc import Mapping
from itertools import count
from pathlib import Path, PurePosixPath, PureWindowsPath
from xml.sax.saxutils import XMLGenerator
from xml.sax.xmlreader import AttributesImpl

from bridge.config.sumocfg import Options, expand, locate
from bridge.config.sumoxml import Attributes, Contents, find_input, is_file_name, references, walk

NAMING_OPTIONS = ("output-prefix", "output-suffix", "output.format")
"""These would apply to the bridge's own files too, so they go into the user's file names."""

_COPIES = "inputs"
_OWN = "run.sumocfg road.net.xml demand.rou.xml tripinfo.xml lanechanges.xml conflicts.xml"
_OWN += f" errors.log warnings.log {_COPIES}"
_PICTURES = ("imgFile", "osgFile")


class Relocation:
    """Names are relative to `folder`, and keep their place relative to the user's `home`.

    `in_place` leaves the outputs where the user put them, for a script that reads them there.
    """

    def __init__(
        self,
        folder: Path,
        home: Path,
        options: Options,
        files: Mapping[Path, Contents],
        in_place: bool = False,
    ) -> None:
        self._in_place = in_place
        self._folder, self._home, self._files = folder, home, files
        prefix, suffix, self._format = (options.get(name, "") for name in NAMING_OPTIONS)
        self._prefix, self._suffix = (
            expand(re.sub(r"(?<!LOCAL)TIME", "${LOCALTIME}", part)).replace("\\", "/")
            for part in (prefix, suffix)
        )
        self._taken = set(_OWN.split())
        self._outputs: dict[Path, str] = {}
        self._copies: dict[Path, str] = {}

    def output(self, name: str, beside: Path | None = None) -> str:
        """Where an output goes. All that wrote to one file still do."""
        if not is_file_name(name):
            return name
        source = self._source(name, beside)
        if source not in self._outputs:
            self._outputs[source] = self._claim(self._wanted(source))
        return self._outputs[source]

    def share(self, name: str, own: str) -> str:
        """Let an output go to the bridge's file `own`. Returns the name for the user's copy."""
        source = self._source(name, None)
        self._outputs[source] = own
        return own if self._wanted(source) == own else self._claim(self._wanted(source))

    def is_xml(self, name: str) -> bool:
        wanted = self._wanted(self._source(name, None))
        return not wanted.endswith((".csv", ".csv.gz", ".parquet"))

    def input(self, file: Path) -> str:
        """The file itself if SUMO can use it where it is, or else a copy."""
        if not self._needs_copy(file):
            return str(file)
        if file not in self._copies:
            name = re.sub("[,%:]", "-", file.name)
            if file in self._files:
                self._copies[file] = self._claim(f"{_COPIES}/{name.removesuffix('.gz')}")
                self._rewrite(file, self._folder / self._copies[file])
            else:
                self._copies[file] = self._claim(f"{_COPIES}/{name}")
                shutil.copyfile(file, self._folder / self._copies[file])
        return self._copies[file]

    def _needs_copy(self, file: Path) -> bool:
        content = self._files.get(file, Contents())
        # SUMO splits a path at a comma, however that is escaped.
        return "," in str(file) or content.bound or any(map(self._needs_copy, content.includes))

    def _source(self, name: str, beside: Path | None) -> Path:
        if (windows := PureWindowsPath(name := expand(name))).drive:
            name = "/" + "/".join(windows.parts[1:])
        return locate(name, beside or self._home)

    def _wanted(self, source: Path) -> str:
        inside = source.is_relative_to(self._home) and source != self._home
        place = source.relative_to(self._home) if inside else Path(source.name)
        stem, dot, extension = place.name.partition(".")
        if self._format in ("csv", "parquet"):  # SUMO also goes by the extension
            zipped = ".gz" if self._format == "csv" and extension.endswith(".gz") else ""
            extension = re.sub(r"xml(\.gz)?$", self._format + zipped, extension)
        name = f"{self._prefix}{stem}{self._suffix}{dot}{extension}"
        if self._in_place:
            return f"{source.parent}/{name}"
        parts = (part for part in PurePosixPath(f"{place.parent}/{name}").parts if part != "..")
        return "/".join(parts).replace(":", "-")

    def _claim(self, wanted: str) -> str:
        folder, slash, name = wanted.rpartition("/")
        numbered = (f"{folder}{slash}{f'{n}-' if n > 1 else ''}{name}" for n in count(1))
        free = next(candidate for candidate in numbered if candidate not in self._taken)
        self._taken.add(free)
        (self._folder / free).parent.mkdir(parents=True, exist_ok=True)
        return free

    def _rewrite(self, file: Path, copy: Path) -> None:
        with copy.open("w", encoding="utf-8") as target:
            writer = XMLGenerator(target, "utf-8", short_empty_elements=True)

            def start(tag: str, attributes: Attributes, parent: str) -> None:
                writer.ignorableWhitespace("\n" if parent else "")
                moved = attributes | self._moved(file, tag, attributes, parent)
                writer.startElement(tag, AttributesImpl(moved))

            writer.startDocument()
            walk(file, start, writer.endElement)

    def _moved(self, file: Path, tag: str, attributes: Attributes, parent: str) -> Attributes:
        moved = {
            key: str(picture)
            for key in attributes.keys() & _PICTURES
            if (picture := locate(attributes[key], file.parent)).is_file()
        }
        for key, role in references(tag, attributes, parent):
            if role == "input":
                moved[key] = str(find_input(attributes[key], file))
            elif role == "include":
                moved[key] = os.path.join("..", self.input(locate(attributes[key], file.parent)))
            elif tag == "calibrator":  # the one output that SUMO writes to the working directory
                moved[key] = str(self._folder / self.output(attributes[key]))
            else:
                moved[key] = os.path.join("..", self.output(attributes[key], file.parent))
        return moved
