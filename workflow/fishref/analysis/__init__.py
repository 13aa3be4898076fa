"""One stock's stages in memory, for a notebook or a script."""
