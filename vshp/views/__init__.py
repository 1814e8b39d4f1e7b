"""Plans as maps, figures and sentences. No Streamlit here."""
