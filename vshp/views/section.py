"""One finding, in the form that a page, the report and the workbook can each show."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import pandas as pd
import plotly.graph_objects as go


@dataclass(frozen=True)
class Section:
    title: str
    text: str = ""  # plain text, never markup
    figure: go.Figure | None = None
    table: pd.DataFrame | None = None  # headers and cells as people should read them
    decimals: Mapping[str, int] = field(default_factory=dict)  # by column; 0 if not named
    table_repeats_figure: bool = False

    def number_columns(self) -> dict[str, int]:
        assert self.table is not None
        numbers = self.table.select_dtypes("number")
        return {str(name): self.decimals.get(name, 0) for name in numbers}
