"""The dashboard: `streamlit run app.py`."""

from vshp.ui.shell import navigate

navigate().run()
