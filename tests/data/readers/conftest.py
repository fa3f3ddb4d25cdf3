import pytest


@pytest.fixture
def write(tmp_path):
    """Write lines to a file, and give its path."""

    def write_lines(*lines, name="data.csv", encoding="utf-8", end="\n"):
        path = tmp_path / name
        path.write_bytes("".join(line + end for line in lines).encode(encoding))
        return path

    return write_lines


@pytest.fixture
def write_workbook(tmp_path):
    """Write sheets, each a list of rows, and give the path."""

    def write_sheets(formats=(), **sheets):
        import openpyxl

        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
            for cell, number_format in formats:
                sheet[cell].number_format = number_format
        book.save(tmp_path / "data.xlsx")
        return tmp_path / "data.xlsx"

    return write_sheets
