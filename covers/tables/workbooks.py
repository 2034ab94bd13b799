"""Excel and OpenDocument workbooks. A table a sheet."""

import io
import re
import zipfile
from functools import reduce
from typing import Any

from covers.errors import CoversError
from covers.tables import limits
from covers.tables.errors import NoTableError
from covers.tables.files import File
from covers.tables.table import Table, grid_table

_CELL_ADDRESS = re.compile(rb"""<(?:\w+:)?c [^>]*?\br=["']([A-Z]{1,7})(\d{1,12})["']""")


def is_workbook(file: File) -> bool:
    """For a file that is no plain archive."""
    return file.magic.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0"))


def read_workbook(file: File) -> list[Table]:
    sheets = _sheets(file.name, file.read())
    if not sheets:
        raise NoTableError(f"{file.name} is empty. Fill in a sheet.")
    return [
        grid_table(
            f"{file.name}[{title}]" if len(sheets) > 1 else file.name,
            enumerate(rows, 1),
            title=title,
        )
        for title, rows in sheets.items()
    ]


def _sheets(name: str, data: bytes) -> dict[str, list[list[Any]]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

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
    return {title: rows for title, rows in sheets.items() if rows}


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
