"""The report's figures. Each stage's module is the step of one `draw_*` rule."""
