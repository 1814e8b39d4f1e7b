"""Plans as files to pass on."""
