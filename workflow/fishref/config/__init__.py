"""The stock file and the project's settings: their schema, and loading them safely."""
