"""What runs the steps: wiring, workers, storage, and the records that decide what is stale."""
