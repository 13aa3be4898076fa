"""From a file or folder to a `Stock`. `fishref.readers.assessment` is the way in."""
