"""The one population engine behind reference points, projections and the MSE."""
