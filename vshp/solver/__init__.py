"""From priced trips to a checked plan."""
