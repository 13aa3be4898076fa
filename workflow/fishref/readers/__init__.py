"""One module for each input format. `fishref.readers.assessment` picks among them."""
