"""Plan a pool of company vehicles."""
