"""Excel and OpenDocument workbooks. Every sheet that holds cover data is read."""

import io
import re
import zipfile
from functools import reduce

from python_calamine import CalamineWorkbook, SheetTypeEnum

from covers.errors import CoversError
from covers.reading.options import ReadOptions
from covers.reading.records import NoRecordsError, Records
from covers.reading.tables import UnclearColumnsError, cell_text, read_grid
from covers.tables import limits

_CELL_ADDRESS = re.compile(rb"""<(?:\w+:)?c [^>]*?\br=["']([A-Z]{1,7})(\d{1,12})["']""")


def read_workbook(name: str, data: bytes, options: ReadOptions) -> list[Records]:
    sheets = _sheets(name, data)
    found, refused = [], {}
    for title, rows in sheets.items():
        numbered = [(line, [*map(cell_text, row)]) for line, row in enumerate(rows, 1)]
        try:
            found.append(
                read_grid(f"{name}[{title}]" if len(sheets) > 1 else name, numbered, options)
            )
        except UnclearColumnsError as error:
            if error.has_artists:
                raise
            refused[title] = CoversError(str(error))
        except NoRecordsError as error:
            refused[title] = error
    if not found:
        clearest = sorted(refused.values(), key=lambda error: isinstance(error, NoRecordsError))
        raise clearest[0] if clearest else NoRecordsError(f"{name} is empty. Fill in a sheet.")
    found[0].notes += [
        f"{name}: the sheet {t!r} has no artist column and was left out." for t in refused
    ]
    return found


def _sheets(name: str, data: bytes) -> dict[str, list[list[object]]]:
    try:
        if data.startswith(b"PK"):
            _refuse_vast_sheets(name, data)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        sheets = {
            sheet.name: workbook.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            for sheet in workbook.sheets_metadata
            if sheet.typ == SheetTypeEnum.WorkSheet
        }
    except (CoversError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException as error:  # The parser's panics do not derive from Exception.
        raise CoversError(f"{name} is not a readable workbook ({error}). Save it again.") from None
    return {title: [[*row] for row in rows] for title, rows in sheets.items() if rows}


def _refuse_vast_sheets(name: str, data: bytes) -> None:
    """The parser allocates the whole rectangle, so one far-off cell would exhaust memory."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        for member in archive.namelist():
            if "worksheets/" not in member:
                continue
            addresses = _CELL_ADDRESS.findall(archive.read(member))
            letters = {column for column, _ in addresses}
            columns = (reduce(lambda n, c: n * 26 + c - 64, column, 0) for column in letters)
            rows = (int(row) for _, row in addresses)
            if max(columns, default=0) * max(rows, default=0) > limits.SHEET_CELLS:
                raise CoversError(
                    f"{name}: a sheet spans over {limits.SHEET_CELLS:,} cells. "
                    "Delete the far-off cells, or save it as CSV."
                )
