"""A program of its own: it is given a workbook, and prints its visible sheets' rows as JSON.

The reader lays a sheet out in full, so one stray cell in a far corner can ask for terabytes, and a failed
allocation ends the process. Here that ends only this one. It imports nothing of gradekit's, to start quickly.
"""

import io
import json
import sys
from contextlib import suppress

TOO_LARGE = 3


def main(most_bytes: int, most_cells: int) -> int:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (most_bytes, most_bytes))
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets = {}
    for about in workbook.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet and about.visible == SheetVisibleEnum.Visible:
            sheet = workbook.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            most_cells -= (last_row + 1) * (last_column + 1)
            if most_cells < 0:
                return TOO_LARGE
            sheets[about.name] = sheet.to_python(skip_empty_area=False)
    sys.stdout.write(json.dumps(sheets, default=str, separators=(",", ":")))
    return 0


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
