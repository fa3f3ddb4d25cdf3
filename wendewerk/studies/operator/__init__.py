"""The operator study: a local system as a price taker, alone or against a national run."""
