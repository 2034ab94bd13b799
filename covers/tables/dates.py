"""Dates in any usual spelling, as the integer YYYYMMDD with 0 for an unknown part."""

import datetime
import re
import unicodedata
from collections.abc import Sequence
from typing import Literal

UNREADABLE = -1

Order = Literal["day first", "month first", "unknown"]

# English, French, German, Spanish, Italian, Portuguese and Dutch, without accents.
_MONTH_NAMES = (
    "january janvier januar janner enero gennaio janeiro januari",
    "february fevrier februar febrero febbraio fevereiro februari",
    "march mars marz marzo marco maart mrz mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juin juni junio giugno junho",
    "july juillet juli julio luglio julho",
    "august aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october octobre oktober octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december decembre dezember diciembre dicembre dezembro",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in (3, 4, len(name))
    if name[:length] != "jui"
}
_YEAR = r"(?<!\d)(?:1\d|20)\d\d(?!\d)"
_TIME = re.compile(r"[t\s,]*\d{1,2}:\d\d(?::\d\d(?:\.\d+)?)?\s*(?:[ap]m)?\s*(?:z|[+-]\d\d:?\d*)?")
_ISO = re.compile(r"([12]\d{3})(?:-(\d\d)-(\d\d))?", re.ASCII)
_YEAR_FIRST = re.compile(rf"({_YEAR})[-/.年]\s?(\d\d?)(?:[-/.月]\s?(\d\d?))?(?!\d)")
_YEAR_LAST = re.compile(r"(?<!\d)(\d\d?)([-/. ])\s?(\d\d?)\2\s?(\d{4}|\d\d)(?!\d)")
_MONTH_AND_YEAR = re.compile(rf"(\d\d?)[-/.]({_YEAR})")
_DATE_IN_PROSE = re.compile(
    rf"\d\d?[/.]\d\d?[/.]{_YEAR}|{_YEAR}-\d\d(?:-\d\d)?(?!\d)"
    rf"|(?:\b\d\d?(?:st|nd|rd|th|\.)? )?\b(?:{'|'.join(_MONTHS)})\.?"
    rf"(?: \d\d?(?:st|nd|rd|th)?)?,? {_YEAR}|{_YEAR}",
    re.IGNORECASE,
)
_FILLER = frozenset({"st", "nd", "rd", "th", "of", "de", "er", "c", "ca", "circa"})
_SPREADSHEET_EPOCH = datetime.date(1899, 12, 30)
# Day 0, which is how a spreadsheet shows an empty date.
_EMPTY_DAY = r"1899-12-3[01]|1900-01-00|(?:30.12|12/30).1899|(?:00.01|0?1/0?0).1900"
_UNIX_EPOCH = datetime.date(1970, 1, 1)


def parse_dates(texts: Sequence[str]) -> tuple[list[int], list[str]]:
    """Parse the distinct values of one column, and say what had to be assumed."""
    numeric = [f for t in texts if (f := _YEAR_LAST.match(t)) and not re.match(_EMPTY_DAY, t)]
    day_first = any(int(found[1]) > 12 for found in numeric)
    month_first = any(int(found[3]) > 12 for found in numeric)
    order: Order = "unknown"
    if day_first != month_first:
        order = "day first" if day_first else "month first"
    notes = []
    unclear = [found[0] for found in numeric if _day_and_month(found, order) == (0, 0)]
    if unclear:
        notes.append(
            f"{unclear[0]} may put the day or the month first, so only the year of such dates "
            "is kept. Write them as YYYY-MM-DD to keep more."
        )
    dates = [parse_date(text, order) if text else 0 for text in texts]
    short = [
        f"{text} has a two-digit year and was read as {date // 10000}. Write years in full."
        for text, date in zip(texts, dates, strict=True)
        if date > 0 and not text[:4].isdigit() and not re.search(r"\d{4}", text)
    ]
    return dates, notes + short[:1]


def parse_date(text: str, order: Order = "unknown") -> int:
    if (found := _ISO.fullmatch(text)) and not text.startswith(("1899", "1900")):  # See _EMPTY_DAY.
        return _date(int(found[1]), int(found[2] or 0), int(found[3] or 0))
    plain = _TIME.sub("", _fold(text[:100])).strip()
    if number := re.fullmatch(r"(-?\d+)(?:[.,]0+)?", plain):
        return _from_number(int(number[1]))
    if re.fullmatch(
        rf"[-–—?\s]*|unknown|none|null|nan|nat|n\.?d\.?|0000-00-00|{_EMPTY_DAY}", plain
    ):
        return 0
    if found := _YEAR_LAST.search(plain):
        day, month = _day_and_month(found, order)
        return _date(_full_year(int(found[4])), month, day)
    if found := _YEAR_FIRST.search(plain):
        is_span = int(found[2]) > 12 and not found[3]  # 1971-75
        return _date(int(found[1]), 0 if is_span else int(found[2]), int(found[3] or 0))
    if found := _MONTH_AND_YEAR.fullmatch(plain):
        return _date(int(found[2]), int(found[1]), 0)
    return _from_words(plain)


def is_only_a_date(text: str) -> bool:
    words = re.findall(r"[^\W\d]+", _fold(text))
    return (
        all(word in _MONTHS or word in _FILLER for word in words)
        and bool(words or not text.isdigit() or len(text) == 4)
        and parse_date(text) > 0
    )


def find_date(prose: str) -> str:
    """The first date in free text, as it is written there."""
    year = re.search(_YEAR, prose)
    found = year and _DATE_IN_PROSE.search(prose, max(0, year.start() - 24))
    return found[0] if found else ""


def iso(date: int) -> str:
    parts = (date // 10000, date // 100 % 100, date % 100)
    return "-".join(f"{part:02d}" for part in parts if part)


def _fold(text: str) -> str:
    return re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.lower()))


def _day_and_month(found: re.Match[str], order: Order) -> tuple[int, int]:
    first, second = int(found[1]), int(found[3])
    if first > 12 or first == second:
        return first, second
    if second > 12 or order == "month first":
        return second, first
    return (first, second) if order == "day first" or found[2] == "." else (0, 0)


def _from_number(number: int) -> int:
    digits = len(str(abs(number)))
    if number == 0:
        return 0
    if number > 0 and digits in (4, 6, 8):
        padded = number * 10 ** (8 - digits)
        return _date(padded // 10000, padded // 100 % 100, padded % 100)
    if 10_000 <= number <= 73_000:
        day = _SPREADSHEET_EPOCH + datetime.timedelta(days=number)
    elif 8 <= digits <= 13:  # Unix time, in seconds or milliseconds.
        day = _UNIX_EPOCH + datetime.timedelta(
            seconds=number // (1000 if abs(number) > 2**32 else 1)
        )
    else:
        return UNREADABLE
    return _date(day.year, day.month, day.day)


def _from_words(plain: str) -> int:
    months = [_MONTHS[word] for word in re.findall(r"[a-z]+", plain) if word in _MONTHS]
    years = [int(year) for year in re.findall(_YEAR, plain)]
    small = [int(number) for number in re.findall(r"(?<!\d)\d\d?(?!\d)", plain)]
    if not years and small and (months or re.fullmatch(r"['’]\d\d", plain)):
        years = [_full_year(small.pop())]
    if not years:
        return UNREADABLE
    if len(years) > 1 or not months:
        return _date(min(years), 0, 0)
    return _date(years[0], months[-1], small[0] if small else 0)


def _full_year(year: int) -> int:
    if year >= 100:
        return year
    return year + (2000 if year < 30 else 1900)  # As spreadsheets do.


def _date(year: int, month: int, day: int) -> int:
    try:
        datetime.date(year, month or 1, day or 1)
    except ValueError:
        return UNREADABLE
    return year * 10000 + month * 100 + (day if month else 0) if 1000 <= year < 2100 else UNREADABLE
