"""One module for each `fishref` command."""
