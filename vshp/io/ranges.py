"""A column of time ranges, such as 08:00 - 09:30, as a start and an end."""

from dataclasses import replace

from vshp.io.table import Table
from vshp.io.vocabulary import rank

_CLOCK = r"\d\d?[:.]\d\d(?: ?(?:uhr|[ap]m))?"
# After a date a bare hyphen begins an offset from UTC, so there it needs a space.
_DASH = r"(?: ?(?:–|—|bis|to) ?| - ?)"
_RANGE = rf"(?i)^(?:({_CLOCK})-|((?:[^:]*[ ,])?{_CLOCK}){_DASH})((?:[^:]* )?{_CLOCK})$"


def with_ranges_split(table: Table) -> Table:
    if any(rank(header, "end", "log") == 0 for header in table.headers):
        return table
    for header, position in table.positions.items():
        top = table.cells[header].head(200)
        top = top[top != ""].str.slice(0, 100)
        if top.str.fullmatch(_RANGE).sum() <= len(top) / 2:
            continue
        texts, grid = table.grid.cells[position], table.grid
        found = texts.str.slice(0, 100).str.extract(_RANGE)
        # Negative places, since these columns aren't in the file.
        cells = grid.cells.copy()
        cells[-1], cells[-2] = found[0].fillna(found[1]).fillna(texts), found[2].fillna("")
        typed = grid.typed
        if typed is not None:
            typed = typed.reindex(columns=cells.columns, fill_value=False)
        positions = {name: at for name, at in table.positions.items() if name != header}
        positions |= {f"Start [{header}]": -1, f"End [{header}]": -2}
        split = replace(grid, cells=cells, typed=typed)
        return Table(split, positions, table.header_row, table.above, table.rows)
    return table
