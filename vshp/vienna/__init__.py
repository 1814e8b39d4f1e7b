"""Generated Vienna companies, and the city's geography."""
