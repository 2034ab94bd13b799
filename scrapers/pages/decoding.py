"""From the bytes of a page to its text."""

import codecs
import re
from contextlib import suppress

from bs4.dammit import EncodingDetector

from scrapers.errors import ScrapeError
from scrapers.harvest import Notify


def decode(content: bytes, place: str, *, chosen: str | None, served: str, notify: Notify) -> str:
    """`chosen` is the user's --encoding and `served` the Content-Type that came with the page."""
    content, marked = EncodingDetector.strip_byte_order_mark(content)
    if encoding := chosen or marked or _unmarked_utf16(content):
        try:
            return content.decode(encoding)
        except UnicodeDecodeError as error:
            line = content[: error.start].decode(encoding, "replace").count("\n") + 1
            raise ScrapeError(
                f"{place}, line {line}: this is not {encoding}. Name the right one with --encoding."
            ) from error
    charset = re.search(r"charset=[\"']?([\w.:-]+)", served, re.IGNORECASE)
    labels = (charset and charset[1], EncodingDetector.find_declared_encoding(content, True, True))
    declared = [codec for label in labels if label and (codec := _codec(label))]
    # A page saved again as UTF-8 often keeps its old label, and other text is hardly ever valid
    # UTF-8 by chance. ISO-2022 is the exception: its bytes are all ASCII.
    for encoding in [
        *(name for name in declared if name.startswith("iso2022")),
        "utf-8",
        *declared,
    ]:
        with suppress(UnicodeDecodeError):
            return content.decode(encoding)
    mostly_utf8 = content.decode(errors="replace")
    if len(re.findall("[^\x00-\x7f\ufffd]", mostly_utf8)) > 3 * mostly_utf8.count("\ufffd"):
        notify(f"warning: {place} has damaged characters, which were replaced.")
        return mostly_utf8
    notify(
        f"warning: {place} is not UTF-8 and names no encoding that fits, so it was read as "
        "Windows-1252. If names look wrong, give --encoding."
    )
    return content.decode("cp1252", "replace")


def _unmarked_utf16(content: bytes) -> str | None:
    if b"<\0t\0" not in content.lower():
        return None
    return "utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"


def _codec(label: str) -> str | None:
    try:
        name = codecs.lookup(label).name
        b"<".decode(name)  # Fails for codecs that are not for text, and for a false UTF-16 label.
    except (LookupError, ValueError):
        return None
    return "cp1252" if name in ("iso8859-1", "ascii") else name  # As browsers read these labels.
