"""Tables saved in the formats that hold several."""

import io
import sqlite3
import zipfile
from contextlib import closing

import openpyxl


def zipped(members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def workbook(sheets):
    book = openpyxl.Workbook()
    for title, cells in sheets.items():
        sheet = book.create_sheet(title)
        for row in cells:
            sheet.append(row)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def database(tables):
    with closing(sqlite3.connect(":memory:")) as connection:
        for title, (header, *rows) in tables.items():
            name = '"' + title.replace('"', '""') + '"'
            connection.execute(f"CREATE TABLE {name} ({', '.join(map(repr, header))})")
            connection.executemany(
                f"INSERT INTO {name} VALUES ({', '.join('?' * len(header))})", rows
            )
        connection.commit()
        return connection.serialize()
