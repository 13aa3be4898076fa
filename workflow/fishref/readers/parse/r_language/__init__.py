"""R's ways of saving objects, read as data. Nothing in a file is ever run."""
