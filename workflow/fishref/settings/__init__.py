"""The building blocks of every settings model, and loading one from YAML safely."""
