"""Load a job's inputs, call its one stage, and store what that gives."""
