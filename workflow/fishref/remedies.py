"""What to do about a warning, where many warnings ask for the same."""

from fishref.notes import phrase

SUPPLY = phrase("Add the missing values to the input if you have them.")
CONFIRM = phrase("Confirm with the assessment's authors that this is what they meant.")
MEND = phrase("Check the input, and mend it if it is at fault.")
FULL_REPORT = phrase("Run Stock Synthesis again with its full report.")
OTHER_MODEL = phrase("Look at the fits, and choose the model yourself under `scenarios`.")
LESS_CATCH = phrase(
    "Lower any fixed catch or widen any band on its change, or allow for the shortfall."
)
