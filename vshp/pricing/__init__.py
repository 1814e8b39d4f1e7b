"""What each trip costs by each mode, and which modes it can take."""
